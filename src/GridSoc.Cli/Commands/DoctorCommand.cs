using System.CommandLine;
using System.Runtime.InteropServices;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.NetCdf;
using GridSoc.Reporting;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.RothC;
using GridSoc.Reporting.Tables;

namespace GridSoc.Cli.Commands;

/// <summary>Lets a user prove that GridSoc works on a computer that its developers could not try.</summary>
internal static class DoctorCommand
{
    /// <summary>
    /// Processors round differently, and versions of PROJ place a point a little differently. A wrong unit, datum or
    /// cell is far more than this.
    /// </summary>
    private const double Tolerance = 1e-6;

    public static Command Doctor()
    {
        Command command = Syntax.Command(
            "doctor",
            Tr("Check GDAL and the fonts, and prove on the sample that this computer gives the right totals."),
            "gridsoc doctor",
            [],
            _ => { }
        );
        command.SetAction(_ => Examine());
        return command;
    }

    private static int Examine()
    {
        Console.WriteLine(
            $"GridSoc {Names.Version}, {RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}\n"
        );
        int faults = Show("GDAL", Gdal);
        bool hasGdal = faults == 0;
        faults += Show(Tr("Fonts"), Fonts);
        if (hasGdal)
        {
            faults += Show("PROJ", Proj);
            faults += Show("NetCDF", NetCdf);
            faults += Show(Tr("The sample, against its totals on Debian 12"), SampleTotals);
        }
        if (faults > 0)
        {
            Terminal.Error(Messages.DoctorFoundFaults(faults));
            return Program.Failed;
        }
        Terminal.Say(Messages.DoctorSatisfied());
        return 0;
    }

    /// <summary>Prints a check as soon as it is made, and counts its faults. One that throws has failed.</summary>
    private static int Show(string heading, Func<IEnumerable<Finding>> check)
    {
        List<Finding> findings = [];
        try
        {
            foreach (Finding finding in check())
                findings.Add(finding);
        }
        catch (Exception e)
        {
            findings.Add(new(Outcome.Failed, e.GetBaseException().Message));
        }
        var block = new TextBlock(heading);
        foreach ((Outcome outcome, string text) in findings)
            block.Add(
                outcome switch
                {
                    Outcome.Passed => Tr("ok"),
                    Outcome.Noted => Tr("note"),
                    _ => Tr("FAILED"),
                },
                text
            );
        Console.WriteLine(TerminalText.Of([block]));
        return findings.Count(finding => finding.Outcome == Outcome.Failed);
    }

    private static IEnumerable<Finding> Gdal()
    {
        // The one in use is loaded first, so that no other brings its own dependencies in before it.
        string? used = GdalLibrary.IsAvailable ? GdalLibrary.Location : null;
        foreach (GdalCandidate found in GdalSearch.TryAll())
        {
            yield return found.Location == used
                ? new(Outcome.Passed, Tr($"{found.Location}: version {found.Version}, in use"))
                : new(Outcome.Noted, found.Fault?.Text ?? Tr($"{found.Location}: version {found.Version}, not used"));
        }
        if (used is null)
            yield return new(
                Outcome.Failed,
                Messages.GdalNotFound(Messages.HowToInstallGdal(GdalSearch.Variable)).Text
            );
    }

    private static IEnumerable<Finding> Fonts() =>
        [
            Lettering.Latin is { } latin
                ? new(Outcome.Passed, Tr($"for English: {latin.FamilyName}"))
                : new(Outcome.Failed, Messages.NoFont().Text),
            Lettering.Chinese is { } chinese
                ? new(Outcome.Passed, Tr($"for Chinese: {chinese.FamilyName}"))
                : new(Outcome.Noted, Messages.NoChineseFont().Text),
        ];

    /// <summary>UTM puts a zone's central meridian at 500 km east, and the equator at 0.</summary>
    private static IEnumerable<Finding> Proj()
    {
        double[] x = [117],
            y = [0];
        Crs.Wgs84.To(Crs.Parse("EPSG:32650")).Apply(x, y);
        bool isRight = Math.Abs(x[0] - 500_000) + Math.Abs(y[0]) < 1e-3;
        yield return isRight
            ? new(Outcome.Passed, Tr("It knows the EPSG codes, and projects a point rightly."))
            : new(Outcome.Failed, Tr($"In EPSG:32650, 117°E 0°N should be 500000, 0, but is {x[0]}, {y[0]}."));
    }

    private static IEnumerable<Finding> NetCdf() =>
        [
            GdalLibrary.HasDriver(NetCdfFile.Driver)
                ? new(Outcome.Passed, Tr("GDAL has the driver."))
                : new(Outcome.Noted, Tr("This GDAL cannot read .nc files. With conda, install libgdal-netcdf.")),
        ];

    private static IEnumerable<Finding> SampleTotals()
    {
        string folder = Directory.CreateTempSubdirectory("gridsoc-doctor-").FullName;
        try
        {
            string runFile = Path.Combine(folder, "run.toml");
            File.WriteAllText(runFile, Sample.Write(folder, overwrite: false));
            RegionRow total = GridSocRun.Execute(runFile, new() { OutputFolder = Path.Combine(folder, "out") }).Total;
            yield return Compare(Tr("Cropland"), total.AreaHa, 2_914_162.182, "ha");
            yield return Compare(Tr("Existing carbon"), total.Existing.Tonnes.Value, 126_367_425.3, "t C");
            yield return Compare(Tr("Saturation"), total.Saturation.Tonnes.Value, 169_574_499.6, "t C");
            yield return Compare(Tr("Potential ±"), total.Potential.Tonnes.Sd, 10_333_930.48, "t C");

            Result projected = GridSocRun.Run(
                Path.Combine(folder, "rothc", "run.toml"),
                new() { OutputFolder = Path.Combine(folder, "out-rothc") }
            );
            RothCSums sums = new SequestrationTables(projected).Total;
            yield return Compare("RothC, T0", sums[RothCSum.StartT], 122_883_313, "t C");
            yield return Compare("RothC, SSM3", sums[ProtocolInfo.Ssm3, ScenarioSum.FinalT], 150_087_535.9, "t C");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static Finding Compare(string what, double found, double known, string unit) =>
        Math.Abs(found / known - 1) <= Tolerance
            ? new(Outcome.Passed, Tr($"{what}: {found:N0} {unit}"))
            : new(Outcome.Failed, Tr($"{what}: {found:N0} {unit}, but it should be {known:N0}"));

    private enum Outcome
    {
        Passed,
        Noted,
        Failed,
    }

    private sealed record Finding(Outcome Outcome, string Text);
}
