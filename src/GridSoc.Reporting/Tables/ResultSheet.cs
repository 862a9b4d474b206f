using GridSoc.Engine;

namespace GridSoc.Reporting.Tables;

/// <summary>results.csv.</summary>
internal static class ResultSheet
{
    public const int TextColumns = 7;

    /// <summary>All that it may have of numbers. Any other column is text, even a field of codes.</summary>
    public static string[] NumberColumns =>
        ["year", .. ResultTable.Columns[TextColumns..], .. ResultTable.AllErrorColumns];

    public static Sheet Of(ResultTable table) =>
        new(
            [.. ResultTable.Columns, .. table.ErrorColumns],
            table.Stream.Select(row => Cells(row, table.ErrorColumns))
        );

    public static object?[] Cells(ResultRow row, string[] errorColumns) =>
        [
            row.Level,
            row.Name,
            row.Land,
            row.Scenario,
            (double?)row.Year,
            row.Quantity,
            row.Unit,
            row.AreaHa,
            row.Value,
            row.Sd,
            .. errorColumns.Select(column => (object)row.OtherErrors.GetValueOrDefault(column, double.NaN)),
        ];
}
