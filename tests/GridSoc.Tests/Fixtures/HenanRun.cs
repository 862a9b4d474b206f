using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Drafting;
using GridSoc.Engine.Running;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;

namespace GridSoc.Tests.Fixtures;

/// <summary>
/// A synthetic run on 4 × 4 cells of 0.1° in Henan, where the world map has a second opinion. Its layers can be written
/// in the forms that publishers use.
/// </summary>
public abstract class HenanRun : TinyRun
{
    protected HenanRun()
    {
        Raster("soc.tif", (_, _) => 10, Henan);
        Raster("one.tif", (_, _) => 1, Henan);
        Inputs["temperature"] = "value = 14.5, unit = 'degC'";
        Inputs["precipitation"] = "value = 660, unit = 'mm'";
    }

    internal static Grid Henan => Cells(size: 0.1, west: 113.8, north: 34.6, crs: "EPSG:4326");

    /// <summary>The days since 2001 on which a number of months begin.</summary>
    protected static double[] MonthStarts(int count, int from = 0) =>
        [
            .. Enumerable
                .Range(from, count)
                .Select(month => (new DateTime(2001, 1, 1).AddMonths(month) - new DateTime(2001, 1, 1)).TotalDays),
        ];

    /// <summary>A variable with one value everywhere in each step. Without times, it has a single step and no time axis.</summary>
    protected void NetCdf(
        string name,
        string variable,
        double[] values,
        double[] times = null,
        string attributes = "",
        string timeAttributes = "time:units = \"days since 2001-01-01\";",
        string type = "double"
    )
    {
        string Listed(IEnumerable<double> numbers) =>
            string.Join(", ", numbers.Select(number => FormattableString.Invariant($"{number:R}")));
        bool hasTime = times is not null;
        Write(
            "layer.cdl",
            $$"""
            netcdf synthetic { dimensions: {{(hasTime ? $"time = {times.Length};" : "")}} lat = 4; lon = 4;
            variables: {{(hasTime ? $"double time(time); {timeAttributes}" : "")}}
              double lat(lat); lat:units = "degrees_north"; double lon(lon); lon:units = "degrees_east";
              {{type}} {{variable}}({{(hasTime ? "time, " : "")}}lat, lon); {{attributes}}
            data: {{(
                hasTime ? $"time = {Listed(times)};" : ""
            )}} lat = 34.55, 34.45, 34.35, 34.25; lon = 113.85, 113.95, 114.05, 114.15;
              {{variable}} = {{Listed(values.SelectMany(value => Enumerable.Repeat(value, 16)))}}; }
            """
        );
        Do($"ncgen -o '{name}' layer.cdl");
    }

    /// <summary>A VRT with one value everywhere in each band. A band's <c>Xml</c> gives its name, unit, scale or metadata.</summary>
    protected void Bands(
        string name,
        IEnumerable<(double Value, string Xml)> bands,
        string xml = "",
        string type = "Float64"
    )
    {
        string Band((double Value, string Xml) band, int i) =>
            FormattableString.Invariant(
                $"<VRTRasterBand dataType='{type}' band='{i + 1}'>{band.Xml}<ComplexSource><SourceFilename>{At("one.tif")}</SourceFilename><SourceBand>1</SourceBand><ScaleRatio>{band.Value:R}</ScaleRatio></ComplexSource></VRTRasterBand>"
            );
        Directory.CreateDirectory(Path.GetDirectoryName(At(name)));
        Write(
            name,
            $"<VRTDataset rasterXSize='4' rasterYSize='4'><SRS>EPSG:4326</SRS><GeoTransform>113.8, 0.1, 0, 34.6, 0, -0.1</GeoTransform>{xml}{string.Concat(bands.Select(Band))}</VRTDataset>"
        );
    }

    protected void Band(string name, double value, string xml = "") => Bands(name, [(value, xml)]);

    protected static string Named(string name) => $"<Description>{name}</Description>";

    protected static string Metadata(params string[] items) =>
        $"<Metadata>{string.Concat(items.Select(item => item.Split('=', 2)).Select(item => $"<MDI key='{item[0]}'>{item[1]}</MDI>"))}</Metadata>";

    /// <summary>Sets an input's keys, and gives what <c>check</c> makes of it.</summary>
    internal Outcome Read(string key, string keys)
    {
        Inputs[key] = keys;
        return Outcome.Of(Write("run.toml", RunText), key);
    }

    /// <summary>What <c>init</c> drafts for the folder d.</summary>
    protected string Draft() => new RunFileDraft(At("d"), JobTypes.All).Text();
}

/// <summary>A layer's mean under cropland, which is NaN if the run is refused, and all that was said.</summary>
internal sealed record Outcome(double Mean, Diagnostic[] Said)
{
    public bool IsRefused => Said.Any(said => said.Severity == Severity.Error);
    public bool IsAlarmed => Said.Any(said => said.Severity == Severity.Alarm);

    /// <summary>The messages, and the phrases inside them.</summary>
    public IEnumerable<Diagnostic> All => Said.SelectMany(WithPhrases);

    public static Outcome Of(string runFile, string layer)
    {
        try
        {
            (Settings settings, _, Summary summary, Findings findings) = Runner.Check(
                runFile,
                new() { Threads = 1, Jobs = JobTypes.All }
            );
            double mean = summary.MeanOf(
                Array.FindIndex(settings.Layers, info => info.Name.Split(' ', '.')[0] == layer)
            );
            return new(findings.HasProblems ? double.NaN : mean, [.. findings.Problems, .. findings.Warnings]);
        }
        catch (InputException e)
        {
            return new(double.NaN, [.. e.Diagnostics]);
        }
    }

    /// <summary>Asserts the mean, and that nothing is in doubt.</summary>
    public Outcome Is(double expected, double share = 1e-5)
    {
        Assert.False(IsRefused || IsAlarmed, ToString());
        Close(expected, Mean, share);
        return this;
    }

    /// <summary>Asserts that a message was given, and returns its arguments.</summary>
    public Dictionary<string, string> Has(string code, Severity? severity = null)
    {
        Diagnostic found = All.FirstOrDefault(said => said.Code == code);
        Assert.True(
            found is not null && (severity ?? found.Severity) == found.Severity,
            $"No {severity} {code} in {this}"
        );
        return found.Arguments.ToDictionary(argument => argument.Name, argument => argument.Text);
    }

    public void Lacks(string code) => Assert.DoesNotContain(code, All.Select(said => said.Code));

    public override string ToString() =>
        $"{Mean}: {string.Join('\n', Said.Select(said => $"[{said.Code}] {said.Text}"))}";

    private static IEnumerable<Diagnostic> WithPhrases(Diagnostic message) =>
        message
            .Arguments.Where(argument => argument.Phrase is not null)
            .SelectMany(argument => WithPhrases(argument.Phrase))
            .Prepend(message);
}
