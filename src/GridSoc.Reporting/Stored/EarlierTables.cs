using System.Text.Json;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Jobs.Saturation;

namespace GridSoc.Reporting.Stored;

/// <summary>The rows of results.csv, from the tables of a version that did not write it yet.</summary>
internal static class EarlierTables
{
    private static readonly string[] ErrorColumns = ["sd_independent", "sd_correlated", "p05", "p95"];

    public static ResultRow[] InZonesOrder(ResultRow[] rows) =>
        [.. rows.GroupBy(row => (row.Level, row.Name, row.Land)).SelectMany(same => same)];

    public static IEnumerable<ResultRow> OfRegions(IEnumerable<StoredRow> rows) =>
        from row in rows
        from quantity in SaturationQuantities.OfStocks
        select RowOf(row, quantity, row["area_ha"]);

    public static IEnumerable<ResultRow> OfScenarios(IEnumerable<StoredRow> rows)
    {
        foreach (
            StoredRow row in rows.GroupBy(row => (row.Text("scenario"), row.Zone, row.Text("land")))
                .Select(years => years.Last())
        )
        {
            foreach (
                Quantity quantity in SaturationQuantities.OfAScenario.Where(quantity =>
                    !double.IsNaN(row[quantity.Column])
                )
            )
            {
                // A gain over a baseline is of the land that both cover, which only its density shows.
                double areaHa = row[quantity.Column] / row[$"{quantity.Column}_ha"];
                bool isOfLess = quantity == SaturationQuantities.OfAScenario[^1] && double.IsFinite(areaHa);
                yield return RowOf(
                    row,
                    quantity with
                    {
                        Scenario = row.Text("scenario"),
                        Year = (int)row["year"],
                    },
                    isOfLess ? areaHa : row["area_ha"]
                );
            }
        }
    }

    public static IEnumerable<ResultRow> OfSequestration(IEnumerable<StoredRow> rows, JsonElement record)
    {
        var settings = (RothCSettings)RothCSettings.Restore(record.GetProperty("settings"));
        return from row in rows
            from quantity in settings.Quantities()
            where (quantity.Scenario ?? ProtocolInfo.OfFao[0]) == row.Text("scenario")
            select RowOf(row, quantity, row["area_ha"]);
    }

    private static ResultRow RowOf(StoredRow row, Quantity quantity, double areaHa)
    {
        string column = $"{quantity.Name}_t";
        double Error(string name) => row.Columns.Contains($"{column}_{name}") ? row[$"{column}_{name}"] : double.NaN;
        Dictionary<string, double> errors = ErrorColumns
            .Where(name => row.Columns.Contains($"{column}_{name}"))
            .ToDictionary(name => name, Error);
        return new(row.Zone, row.Text("land"), quantity, new(areaHa, row[column], Error("sd")), errors);
    }
}
