using System.CommandLine;
using GridSoc.Diagnostics;
using GridSoc.Engine.Sites;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.RothC;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

/// <summary>RothC at one site.</summary>
internal static class RothCCommand
{
    private static readonly Argument<string> Site = Argument(
        "SITE",
        Tr(
            "Rothamsted's input file (.dat), or a table with year, month, temperature, rain, pet, plant_c, "
                + "manure_c and covered. The first twelve months are the equilibrium year."
        )
    );
    private static readonly Option<double?> Clay = Number<double>(
        "--clay",
        "PERCENT",
        Tr("For a table, or in place of the file's."),
        Possible.ClayPct
    );
    private static readonly Option<double?> Depth = Number<double>(
        "--depth-cm",
        "CM",
        Tr("For a table, or in place of the file's."),
        new(1, 100)
    );
    private static readonly Option<double?> Inert = Number<double>(
        "--iom",
        "T_HA",
        Tr("Inert carbon. Default: the file's, or estimated from --soc."),
        Possible.StockTHa
    );
    private static readonly Option<double?> Soc = Number<double>(
        "--soc",
        "T_HA",
        Tr("Scale the equilibrium year's plant input so that it holds this stock."),
        Possible.StockTHa
    );
    private static readonly Option<string> Observed = Option<string>(
        "--observed",
        "TABLE",
        Tr("Measured stocks, in the columns year and soc_t_ha, to compare with December's.")
    );

    public static Command RothC() =>
        TableCommand(
            "rothc",
            Tr("Run RothC-26.3 at one site, and print its pools month by month."),
            "gridsoc rothc RothC_input.dat --figure pools.png > pools.csv",
            [Site, TableEncoding, Clay, Depth, Inert, Soc, Observed, FigureFile, Overwrite],
            Run
        );

    private static Sheet Run(ParseResult parsed, Findings findings)
    {
        string path = parsed.GetRequiredValue(Site);
        SiteState[] states = Simulate(parsed, path, RothCSiteFile.Read(TableOf(parsed, path), findings));
        string? measured = parsed.GetValue(Observed);
        (double Year, double Soc)[] observed = measured is null
            ? []
            : ReadObserved(TableOf(parsed, measured), findings);
        if (measured is not null)
            CompareWithDecembers(states, observed, measured, findings);
        Draw(parsed, () => SiteFigures.Of(states, observed), path, measured);
        return new(
            [
                "year",
                "month",
                "dpm_t_ha",
                "rpm_t_ha",
                "bio_t_ha",
                "hum_t_ha",
                "iom_t_ha",
                "soc_t_ha",
                "co2_t_c_ha",
                "deficit_mm",
            ],
            states.Select(s =>
                (object?[])
                    [
                        (double)s.Month.Year,
                        (double)s.Month.Month,
                        s.Pools.Dpm.Value,
                        s.Pools.Rpm.Value,
                        s.Pools.Bio.Value,
                        s.Pools.Hum.Value,
                        s.Inert,
                        s.Soc,
                        s.Co2,
                        s.DeficitMm,
                    ]
            )
        );
    }

    private static void CompareWithDecembers(
        SiteState[] states,
        (double Year, double Soc)[] observed,
        string path,
        Findings findings
    )
    {
        ILookup<double, double> decembers = states
            .Skip(1)
            .Where(state => state.Month.Month == 12)
            .ToLookup(state => (double)state.Month.Year, state => state.Soc);
        double[] misses = [.. observed.SelectMany(point => decembers[point.Year].Select(soc => soc - point.Soc))];
        string[] unmatched =
        [
            .. observed.Where(point => !decembers.Contains(point.Year)).Select(point => $"{point.Year}"),
        ];
        if (observed.Length == 0)
            findings.Add(Messages.NothingObserved(path));
        if (unmatched.Length > 0)
            findings.Add(Messages.ObservedYearsNotRun(path, Messages.Some(unmatched)));
        if (misses.Length > 0)
            Terminal.Say(Messages.SiteError(misses.Length, Math.Sqrt(misses.Average(miss => miss * miss))));
    }

    private static SiteState[] Simulate(ParseResult parsed, string path, RothCSiteFile file)
    {
        double? stock = parsed.GetValue(Soc);
        double? estimatedInert = stock is null ? null : RothCEquations.InertCarbon<Scalar>(stock.Value).Value;
        if (
            (
                parsed.GetValue(Clay) ?? file.Clay,
                parsed.GetValue(Depth) ?? file.DepthCm,
                parsed.GetValue(Inert) ?? file.Inert ?? estimatedInert
            )
            is not
            (double clay, double depthCm, double inert)
        )
            throw new InputException(Messages.SiteNeedsSoil(path));
        var site = new RothCSite(file.Months, clay, depthCm, inert);
        if (!site.HasSteadyState)
            throw new InputException(Messages.SiteIsFrozen(path));
        if (stock is null)
            return [.. site.Run()];
        double factor = site.PlantFactorFor(stock.Value);
        if (!(factor >= 0 && double.IsFinite(factor)))
            throw new InputException(Messages.StockCannotBeHeld(path, stock.Value));
        Terminal.Say(
            Messages.InputSolved(
                factor * file.Months[..RothCEquations.Months].Sum(month => month.PlantCarbon),
                stock.Value
            )
        );
        return [.. site.Run(factor)];
    }

    private static (double Year, double Soc)[] ReadObserved(TableFile file, Findings findings)
    {
        var table = Table.Read(file, findings, "year", "soc_t_ha");
        (double Year, double Soc)[] points =
        [
            .. table.Rows.Select(row =>
                (
                    table.Number(row, "year", RothCSiteFile.Years, required: true) ?? 0,
                    table.Number(row, "soc_t_ha", Possible.StockTHa) ?? double.NaN
                )
            ),
        ];
        findings.ThrowIfAny();
        table.WarnOfUnusedColumns();
        SiteTable.WarnOfRowsLeftOut(
            table,
            [.. table.Rows.Where((_, i) => double.IsNaN(points[i].Soc))],
            "soc_t_ha",
            findings
        );
        return [.. points.Where(point => double.IsFinite(point.Soc))];
    }
}
