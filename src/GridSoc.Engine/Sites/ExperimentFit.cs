using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Dynamics;

namespace GridSoc.Engine.Sites;

/// <summary>
/// A dynamic model's coefficients from an experiment's table, one row for each measured stock, and how well they fit
/// it.
/// </summary>
internal sealed record ExperimentFit((string Name, string Group, Estimate Value)[] Coefficients, Validation Validation)
{
    private const string Input = "input_t_ha_yr",
        Year = "year",
        Initial = "initial_t_ha",
        Clay = "clay_pct";

    public static ExperimentFit Of(TableFile file, DynamicsModel model, bool fitClay, Findings findings)
    {
        string path = file.Path;
        var table = Table.Read(file, findings, "treatment", Input, Year, SiteTable.Observed);
        if (fitClay && (model is not IcbmModel || table.Column(Clay) < 0))
            throw new InputException(Messages.FitClayNeedsIcbm(Clay, path));
        (int treatment, int site) = (table.Column("treatment"), table.Column("site"));
        string Plot(Row row) => site < 0 ? row[treatment] : $"{row[site]} {row[treatment]}";
        double Stock(Row row) => table.Number(row, SiteTable.Observed, Possible.StockTHa, required: true) ?? 0;
        ILookup<bool, Row> atStart = table.Rows.ToLookup(row =>
            table.Number(row, Year, new(0, Limits.Years), required: true) == 0
        );
        Row[] rows = [.. atStart[false]];
        if (rows.Length < 2)
            findings.Add(Messages.TooFewMeasurements(path));

        // With a free r for every plot, nothing would be left for clay to explain.
        int classColumn = table.Column("class");
        foreach (int column in (int[])[treatment, site, classColumn])
            table.WarnOfLookalikes(column);
        string Group(Row row) =>
            classColumn >= 0 ? row[classColumn]
            : fitClay ? ""
            : Plot(row);
        string[] groups = [.. rows.Select(Group).Distinct()];
        Measurement[] measurements =
        [
            .. rows.Select(row =>
            {
                double? initial = table.Number(row, Initial, new(0.001, Possible.StockTHa.Max))
                    ?? atStart[true].Where(start => Plot(start) == Plot(row)).Average(start => (double?)Stock(start));
                if (initial is null)
                    findings.Add(Messages.NoStartingStock(path, Plot(row), Initial));
                return new Measurement(
                    Known(table, row, initial ?? 0),
                    table.Number(row, Year, new(0, Limits.Years)) ?? 0,
                    Stock(row),
                    Array.IndexOf(groups, Group(row))
                );
            }),
        ];
        findings.ThrowIfAny();
        table.WarnOfUnusedColumns();

        ((string, string, Estimate)[] coefficients, double[] modelled) =
            model is IcbmModel
                ? FitIcbm(measurements, groups, fitClay, findings)
                : FitFirstOrder(path, measurements, findings);
        return new(
            coefficients,
            new([
                .. rows.Select(
                    (row, i) => new Pair(measurements[i].StockTHa, modelled[i], $"{Plot(row)}\n{measurements[i].Year}")
                ),
            ])
        );
    }

    private static Dictionary<Parameter, double> Known(Table table, Row row, double initial)
    {
        Dictionary<Parameter, double> known = new()
        {
            [Parameter.Initial] = initial,
            [Parameter.Input] = table.Number(row, Input, ParameterSpec.FlowRange, required: true) ?? 0,
            [Parameter.Ky] = IcbmModel.YoungDecay,
            [Parameter.Ko] = IcbmModel.OldDecay,
            [Parameter.Young] = table.Number(row, "young_t_ha", ParameterSpec.FlowRange) ?? IcbmModel.YoungTHa,
            [Parameter.H] = table.Number(row, "h", Possible.Share) ?? IcbmModel.CropHumification,
        };
        if (table.Column(Clay) < 0)
            return known;
        known[Parameter.Clay] = table.Number(row, Clay, Possible.ClayPct, required: true) ?? 0;
        known[Parameter.ClayCoefficient] = IcbmModel.ClayCoefficient;
        return known;
    }

    private static ((string, string, Estimate)[], double[]) FitFirstOrder(
        string path,
        Measurement[] all,
        Findings findings
    )
    {
        Measurement[] used = all.GroupBy(m => m.Year)
            .Where(year => year.DistinctBy(m => m.Known[Parameter.Input]).Count() > 1)
            .MaxBy(year => year.Key)
            ?.ToArray()
            ?? throw new InputException(Messages.NoInputContrast(path, Input));
        double initial = used.Average(m => m.Known[Parameter.Initial]);
        if (used.Any(m => Math.Abs(m.Known[Parameter.Initial] / initial - 1) > 0.1))
            findings.Add(Messages.StartingStocksDiffer(initial));
        (double k1, double k2, double intercept, double slope) = DynamicsFit.FirstOrder(
            [.. used.Select(m => m.Known[Parameter.Input])],
            [.. used.Select(m => m.StockTHa)],
            initial,
            used[0].Year
        );
        if (!(k1 > 0 && k2 > 0))
        {
            throw new InputException(Messages.FirstOrderDoesNotFit(path, used[0].Year, intercept, slope, initial));
        }
        (string Name, double Value)[] found =
        [
            ("k1", k1),
            ("k2", k2),
            ("regression_year", used[0].Year),
            ("regression_intercept_t_ha", intercept),
            ("regression_slope_yr", slope),
        ];
        return (
            [.. found.Select(c => (c.Name, "", new Estimate(c.Value, double.NaN)))],
            [.. all.Select(m => m.Predict(new FirstOrderModel(), (Parameter.K1, k1), (Parameter.K2, k2)))]
        );
    }

    private static ((string, string, Estimate)[], double[]) FitIcbm(
        Measurement[] all,
        string[] groups,
        bool fitClay,
        Findings findings
    )
    {
        if (groups.Length + (fitClay ? 1 : 0) > all.Length)
            throw new InputException(Messages.TooManyCoefficients());
        (Estimate[] fitted, double[] modelled) = DynamicsFit.IcbmR(all, groups.Length, fitClay);
        string[] extreme = [.. groups.Where((_, k) => fitted[k].Value is < 0.01 or > 19)];
        if (extreme.Length > 0)
            findings.Add(Messages.NoPlausibleResponse(Messages.Some(extreme)));
        if (fitClay && !(fitted[^1].Sd * 2 < Math.Abs(fitted[^1].Value)))
            findings.Add(Messages.ClayCoefficientUncertain());
        if (fitted.Length == all.Length)
            findings.Add(Messages.FitIsExact());
        return (
            [
                .. fitted.Select(
                    (value, k) => k < groups.Length ? ("re", groups[k], value) : ("clay_coefficient", "", value)
                ),
            ],
            modelled
        );
    }
}
