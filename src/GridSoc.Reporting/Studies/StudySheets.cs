using GridSoc.Engine;
using GridSoc.Engine.Studies;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.Studies;

/// <summary>A study's three tables.</summary>
internal sealed class StudySheets(Study study)
{
    private readonly Factor[] factors = study.File.Factors;

    private IEnumerable<string> FactorColumns => factors.Select(factor => factor.Name);

    public Sheet Cases()
    {
        string[] errors = [.. study.File.Cases.SelectMany(one => study[one].Table.ErrorColumns).Distinct()];
        return new(
            [.. FactorColumns, .. ResultTable.Columns, .. errors],
            from one in study.File.Cases
            from row in study[one].Table.Stream
            select (object?[])[.. one.Names, .. ResultSheet.Cells(row, errors)]
        );
    }

    public Sheet Differences()
    {
        double[] quantiles = study.File.Cases.Any(one => study[one].Schema.Drawn.Length > 0) ? [0.05, 0.95] : [];
        static double Quantile(double[]? draws, double share) =>
            draws is null ? double.NaN : MathNet.Numerics.Statistics.Statistics.Quantile(draws, share);
        IEnumerable<object?[]> rows =
            from factor in factors.Index()
            from one in study.File.Cases
            where one.Options[factor.Index] > 0
            let reference = study.File.ReferenceOf(one, factor.Index)
            from row in study.RowsOf(one)
            let change = study.DifferenceOf(one, reference, row)
            where change is not null
            select (object?[])
                [
                    factor.Item.Name,
                    .. one.Names,
                    .. Labels(row),
                    change.AreaHa,
                    change.Value,
                    change.Sd,
                    .. quantiles.Select(share => (object)Quantile(change.Draws, share)),
                ];
        return new(
            ["factor", .. FactorColumns, .. ResultTable.Columns, .. quantiles.Select(share => $"p{100 * share:00}")],
            rows
        );
    }

    public Sheet Spread()
    {
        IEnumerable<object?[]> rows =
            from kind in study.Kinds
            from row in kind.SelectMany(study.RowsOf)
                .DistinctBy(row => (row.Zone.Level, row.Zone.Name, row.Land, row.Quantity.Id, row.Quantity.Year))
            let spread = study.SpreadOf(kind, row)
            select (object?[])
                [
                    kind.Key,
                    .. Labels(row),
                    spread.Lowest.Value,
                    spread.Lowest.Case.Title,
                    spread.Highest.Value,
                    spread.Highest.Case.Title,
                    .. spread.Shares.Cast<object>(),
                ];
        return new(
            [
                "kind",
                .. ResultTable.Columns[..ResultSheet.TextColumns],
                "lowest",
                "lowest_case",
                "highest",
                "highest_case",
                .. FactorColumns,
                "together",
            ],
            rows
        );
    }

    private static object?[] Labels(StudyRow row) =>
        [
            row.Zone.Level,
            row.Zone.Name,
            row.Land,
            row.Quantity.Scenario,
            (double?)row.Quantity.Year,
            row.Quantity.Name,
            row.Quantity.Unit,
        ];
}
