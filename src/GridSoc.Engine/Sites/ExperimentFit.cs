using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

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

    public static ExperimentFit Of(string path, DynamicsModel model, bool fitClay, Findings findings)
    {
        var table = Table.Read(path, findings, "treatment", Input, Year, SiteTable.Observed);
        if (fitClay && (model != DynamicsModel.Icbm || table.Column(Clay) < 0))
            throw new InputException($"--fit-clay needs --model icbm, and a column {Clay} in {path}.");
        (int treatment, int site) = (table.Column("treatment"), table.Column("site"));
        string Plot(Row row) => site < 0 ? row[treatment] : $"{row[site]} {row[treatment]}";
        double Stock(Row row) => table.Number(row, SiteTable.Observed, Possible.StockTHa, required: true) ?? 0;
        ILookup<bool, Row> atStart = table.Rows.ToLookup(row =>
            table.Number(row, Year, new(0, Limits.Years), required: true) == 0
        );
        Row[] rows = [.. atStart[false]];
        if (rows.Length < 2)
            findings.Problems.Add($"{path} needs at least two measurements after year 0.");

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
                    findings.Problems.Add(
                        $"{path}: the treatment '{Plot(row)}' has no starting stock. "
                            + $"Add a column {Initial}, or a row for year 0."
                    );
                return new Measurement(
                    Terms(table, row, initial ?? 0),
                    table.Number(row, Year, new(0, Limits.Years)) ?? 0,
                    Stock(row),
                    Array.IndexOf(groups, Group(row))
                );
            }),
        ];
        findings.ThrowIfAny();

        ((string, string, Estimate)[] coefficients, double[] modelled) =
            model == DynamicsModel.Icbm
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

    private static double[] Terms(Table table, Row row, double initial)
    {
        double[] terms = [.. Enumerable.Range(0, Term.Changes).Select(Term.Absent)];
        (terms[Term.Initial], terms[Term.Input]) = (
            initial,
            table.Number(row, Input, ScenarioTerms.Flows, required: true) ?? 0
        );
        (terms[Term.Ky], terms[Term.Ko], terms[Term.Young]) = (
            Icbm.Ky,
            Icbm.Ko,
            table.Number(row, "young_t_ha", ScenarioTerms.Flows) ?? Icbm.YoungTHa
        );
        terms[Term.H] = table.Number(row, "h", ScenarioTerms.Fractions) ?? Icbm.CropH;
        if (table.Column(Clay) >= 0)
            (terms[Term.Clay], terms[Term.ClayCoefficient]) = (
                table.Number(row, Clay, Possible.ClayPct, required: true) ?? 0,
                Icbm.ClayCoefficient
            );
        return terms;
    }

    private static ((string, string, Estimate)[], double[]) FitFirstOrder(
        string path,
        Measurement[] all,
        Findings findings
    )
    {
        Measurement[] used = all.GroupBy(m => m.Year)
            .Where(year => year.DistinctBy(m => m.Terms[Term.Input]).Count() > 1)
            .MaxBy(year => year.Key)
            ?.ToArray()
            ?? throw new InputException(
                $"{path} has no year in which treatments with different {Input} were measured. "
                    + $"k1 and k2 come from that contrast; add it."
            );
        double initial = used.Average(m => m.Terms[Term.Initial]);
        if (used.Any(m => Math.Abs(m.Terms[Term.Initial] / initial - 1) > 0.1))
            findings.Warnings.Add(
                $"The treatments start more than 10 % from their mean stock, {initial:F1} t/ha, which the "
                    + $"regression takes for all. Fit each site apart."
            );
        (double k1, double k2, double intercept, double slope) = DynamicsFit.FirstOrder(
            [.. used.Select(m => m.Terms[Term.Input])],
            [.. used.Select(m => m.StockTHa)],
            initial,
            used[0].Year
        );
        if (!(k1 > 0 && k2 > 0))
        {
            throw new InputException(
                $"{path}: in year {used[0].Year} the stock is {intercept:G4} + {slope:G4} × input. "
                    + $"First-order needs a positive slope, and an intercept "
                    + $"between 0 and the starting stock, {initial:G4}. Check the units, or try --model icbm."
            );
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
            [.. all.Select(m => m.Predict(DynamicsModel.FirstOrder, (Term.K1, k1), (Term.K2, k2)))]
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
            throw new InputException(
                "There are more coefficients than measurements. Add measurements, or drop --fit-clay."
            );
        (Estimate[] fitted, double[] modelled) = DynamicsFit.IcbmR(all, groups.Length, fitClay);
        string[] extreme = [.. groups.Where((_, k) => fitted[k].Value is < 0.01 or > 19)];
        if (extreme.Length > 0)
            findings.Warnings.Add(
                $"No plausible r explains the stocks of: {Findings.Some(extreme)}. "
                    + $"Check their inputs and starting stocks."
            );
        if (fitClay && !(fitted[^1].Sd * 2 < Math.Abs(fitted[^1].Value)))
            findings.Warnings.Add(
                "The data cannot pin down the clay coefficient. It needs sites that differ widely in clay."
            );
        if (fitted.Length == all.Length)
            findings.Warnings.Add(
                "There is one measurement for each coefficient, so the fit is exact, and its statistics say nothing."
            );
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
