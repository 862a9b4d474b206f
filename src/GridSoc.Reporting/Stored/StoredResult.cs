using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Stored;

/// <summary>Reads a result from its folder.</summary>
internal static class StoredResult
{
    private const string RegionTable = "regions.csv";

    public static RunResult Open(string folder)
    {
        string path = Path.Combine(folder, RunRecord.Name);
        using JsonDocument document = StoredRecord.Read(path);
        JsonElement record = document.RootElement;
        string[] files = StoredRecord.Use(path, () =>
            record.GetProperty("files").EnumerateArray().Select(file => file.GetString()!).ToArray()
        );
        T[] Read<T>(string name, Func<IEnumerable<StoredRow>, IEnumerable<T>> convert)
        {
            string table = Path.Combine(folder, name);
            return files.Contains(name) ? StoredRecord.Use(table, () => convert(StoredRow.AllIn(table)).ToArray()) : [];
        }
        ResultRow[] rows = files.Contains(ResultTable.File)
            ? Read(ResultTable.File, all => all.Select(OfResults))
            : EarlierTables.InZonesOrder([
                .. Read(RegionTable, EarlierTables.OfRegions),
                .. Read("scenarios.csv", EarlierTables.OfScenarios),
                .. Read("sequestration.csv", all => EarlierTables.OfSequestration(all, record)),
            ]);
        RegionRow[] regions = Read(RegionTable, all => all.Select(OfRegions));
        var table = new ResultTable([.. rows.SelectMany(row => row.OtherErrors.Keys).Distinct()], rows);
        return new(folder, table, StoredRecord.Use(path, () => NoticesOf(record)), () => regions);
    }

    private static ResultRow OfResults(StoredRow row)
    {
        var quantity = new Quantity(row.Text("quantity"), "", row.Text("unit"))
        {
            Scenario = row.Text("scenario") is [_, ..] scenario ? scenario : null,
            Year = double.IsNaN(row["year"]) ? null : (int)row["year"],
        };
        var total = new Total(row["area_ha"], row["value"], row["sd"]);
        return new(
            row.Zone,
            row.Text("land"),
            quantity,
            total,
            row.Columns.Intersect(ResultTable.AllErrorColumns).ToDictionary(column => column, column => row[column])
        );
    }

    private static RegionRow OfRegions(StoredRow row)
    {
        Total TotalOf(Stock stock) =>
            new(
                row["area_ha"],
                row[$"{Names.Of(stock)}_t"],
                row[$"{Names.Of(stock)}_t_sd"],
                row[$"{Names.Of(stock)}_t_sd_independent"]
            );
        return new(row.Zone, Names.Parse<LandType>(row.Text("land")), TotalOf)
        {
            MissingAreaHa = row["missing_area_ha"],
            ExtrapolatedAreaHa = row["extrapolated_area_ha"],
            PositivePotentialT = row["positive_potential_t"],
        };
    }

    /// <summary>Version 0.1 stored the texts alone.</summary>
    private static Notice[] NoticesOf(JsonElement record)
    {
        Notice NoticeOf(JsonElement text, int index)
        {
            if (!record.TryGetProperty("diagnostics", out JsonElement all))
                return new(Messages.StoredWarning(text.GetString()));
            JsonElement stored = all[index];
            string? key = stored
                .GetProperty("places")
                .EnumerateArray()
                .Take(1)
                .Select(place => place.TryGetProperty("key", out JsonElement own) ? own.GetString() : null)
                .FirstOrDefault();
            return new(
                stored.GetProperty("code").GetString()!,
                stored.GetProperty("severity").GetString()!,
                key,
                text.GetString()!
            );
        }
        return [.. record.GetProperty("warnings").EnumerateArray().Select(NoticeOf)];
    }
}
