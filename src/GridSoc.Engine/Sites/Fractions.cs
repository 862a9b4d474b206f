using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Sites;

/// <summary>A sample whose mineral-associated carbon was measured. <c>Group</c> is its study, or else its row.</summary>
internal sealed record Fraction(double FinePct, double LowActivity, double CarbonGKg, string Group);

/// <summary>How a mineral line fares on measured samples. <c>Filled</c> is their carbon over their capacity.</summary>
internal sealed record LineCheck(int Count, int Above, double Filled);

/// <summary>Judges and fits mineral lines on a table of fractionated samples.</summary>
internal static class Fractions
{
    private const int FewestToFit = 20;
    private const string ClayAndSilt = "clay_silt_pct";

    /// <summary>Two fractions that were measured apart may add up to a little over 100 %.</summary>
    private static readonly LayerKind Sum = LayerKinds.Sand with { Possible = new(0, 105) };

    public static LineCheck Check(TableFile file, MineralMethod method, Findings findings)
    {
        Fraction[] samples = Read(file, method, mayTakeSum: false, findings);
        double[] capacities =
        [
            .. samples.Select(sample => method.Line.Bound<Scalar>(sample.FinePct, sample.LowActivity).Value),
        ];
        int above = samples.Zip(capacities).Count(pair => pair.First.CarbonGKg > pair.Second);
        return new(samples.Length, above, samples.Sum(sample => sample.CarbonGKg) / capacities.Sum());
    }

    /// <summary>A line through the origin for each mineral activity, and the number of samples that each has.</summary>
    public static (MineralLine Line, int High, int Low) Fit(
        TableFile file,
        double quantile,
        int sizeUm,
        int seed,
        Findings findings
    )
    {
        MineralLine shape = MineralLine.Georgiou2022 with { SizeUm = sizeUm };
        ILookup<bool, Fraction> byActivity = Read(file, new(shape), mayTakeSum: sizeUm > 20, findings)
            .Where(sample => sample.FinePct > 0)
            .ToLookup(sample => sample.LowActivity > 0.5);
        LineFit? FitOf(bool isLow)
        {
            Fraction[] samples = [.. byActivity[isLow]];
            if (samples.Length == 0 && byActivity.Count > 0)
                return null;
            if (samples.Length < FewestToFit)
                throw new InputException(
                    Messages.TooFewFractions(file.Path, isLow ? "low" : "high", samples.Length, FewestToFit)
                );
            (double, double)[][] groups =
            [
                .. samples
                    .GroupBy(sample => sample.Group, sample => (sample.FinePct, sample.CarbonGKg))
                    .Select(group => group.ToArray()),
            ];
            // A few studies say nothing of the spread between studies.
            if (groups.Length < 5)
                groups = [.. groups.SelectMany(group => group).Chunk(1)];
            return new(
                0,
                QuantileLine.Slope(groups.SelectMany(group => group), quantile),
                QuantileLine.SlopeSd(groups, quantile, seed)
            );
        }
        LineFit? high = FitOf(isLow: false),
            low = FitOf(isLow: true);
        if (high is null || low is null)
            findings.Add(Messages.OneLineForBoth(file.Path));
        return (
            shape with
            {
                High = high ?? low!,
                Low = low ?? high!,
            },
            byActivity[false].Count(),
            byActivity[true].Count()
        );
    }

    private static Fraction[] Read(TableFile file, MineralMethod method, bool mayTakeSum, Findings findings)
    {
        var table = Table.Read(file, findings, SiteTable.MineralCarbon);
        bool takesSum =
            (mayTakeSum || (method.Line.SizeUm > 20 && table.Column("clay_pct") < 0)) && table.Column(ClayAndSilt) >= 0;
        (string Column, string Title, LayerKind Kind)[] texture = takesSum
            ? [(ClayAndSilt, "", Sum)]
            : SiteTable.DriversOf(Method.Of(method), table);
        method = method with { GivesSand = texture[^1].Column == "sand_pct" };
        int study = table.Column("study");
        List<Fraction> samples = [];
        List<Row> leftOut = [];
        foreach (Site site in SiteTable.Read(table, null, texture, findings).Where(site => site.IsComplete))
        {
            double fine = takesSum
                ? site.Drivers[0]
                : method.FineFraction<Scalar>(site.Drivers[0], site.Drivers[1]).Value;
            if (
                table.Number(site.Row, SiteTable.MineralCarbon, Possible.SocGKg) is { } carbon
                && SiteTable.LowActivityOf(table, site.Row) is { } low
            )
                samples.Add(new(fine, low, carbon, site.Row[study] is [_, ..] name ? name : $"{site.Row.Line}"));
            else
                leftOut.Add(site.Row);
        }
        SiteTable.WarnOfRowsLeftOut(table, [.. leftOut], $"{SiteTable.MineralCarbon}, {SiteTable.Activity}", findings);
        SiteTable.CheckUnit(
            table,
            SiteTable.MineralCarbon,
            LayerKinds.Soc,
            samples.Select(sample => sample.CarbonGKg),
            findings
        );
        CheckAgainstAllCarbon(table, findings);
        if (samples.Count < 3)
            findings.Add(Messages.TooFewPairs(file.Path, samples.Count));
        findings.ThrowIfAny();
        table.WarnOfUnusedColumns();
        return [.. samples];
    }

    /// <summary>Laboratories often give carbon for each kg of the fraction, which is more than the whole soil has.</summary>
    private static void CheckAgainstAllCarbon(Table table, Findings findings)
    {
        double Read(Row row, string column) => table.NumberIfAny(row, table.Column(column)) ?? double.NaN;
        (double Bound, double All)[] pairs =
        [
            .. table
                .Rows.Select(row => (Bound: Read(row, SiteTable.MineralCarbon), All: Read(row, "soc_g_kg")))
                .Where(pair => pair is { Bound: > 0, All: > 0 }),
        ];
        int above = pairs.Count(pair => pair.Bound > pair.All);
        if (above > pairs.Length / 2)
            findings.Add(Messages.BoundCarbonPassesAll(table.Path, above, pairs.Length));
    }
}
