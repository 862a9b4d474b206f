using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Sites;

/// <summary>A row of a site table. Its drivers are in the order of <see cref="SiteTable.Drivers"/>.</summary>
internal sealed record Site(Row Row, LandType Land, double[] Drivers);

/// <summary>What every site command reads: the four drivers and the land type.</summary>
internal static class SiteTable
{
    public const string Observed = "observed_t_ha";

    public static readonly (string Column, string Title, LayerKind Kind)[] Drivers =
    [
        ("temperature_c", "Mean annual temperature (°C)", LayerKind.Temperature),
        ("water_mm", "Precipitation and irrigation (mm)", LayerKind.Precipitation),
        ("clay_pct", "Clay (%)", LayerKind.Clay),
        ("ph", "pH", LayerKind.Ph),
    ];

    public static string[] DriverColumns => [.. Drivers.Select(driver => driver.Column)];

    /// <summary>With a model, a land type that it lacks is a problem.</summary>
    public static Site[] Read(Table table, SaturationModel? model, Findings findings)
    {
        foreach (string column in DriverColumns.Where(column => table.Column(column) < 0))
            findings.Problems.Add($"{table.Path} has no column '{column}'. Add it.");
        findings.ThrowIfAny();
        int landColumn = table.Column("land");
        Site[] sites =
        [
            .. table.Rows.Select(row =>
            {
                LandType land = row[landColumn].Equals("paddy", StringComparison.OrdinalIgnoreCase)
                    ? LandType.Paddy
                    : LandType.Upland;
                if (land == LandType.Upland && row[landColumn].ToUpperInvariant() is not ("" or "UPLAND"))
                    table.Problem(row, landColumn, $"'{row[landColumn]}' is not known. Write upland or paddy.");
                if (model is not null && model.For(land) is null)
                    findings.Problems.Add(
                        $"{table.Path}, row {row.Line}, column land: "
                            + $"{model.Name} has no {Names.Of(land)} equation. Use a model that has one."
                    );
                return new Site(
                    row,
                    land,
                    [.. Drivers.Select(d => table.Number(row, d.Column, d.Kind.Possible, required: true) ?? double.NaN)]
                );
            }),
        ];
        findings.ThrowIfAny();
        foreach ((int d, (string column, _, LayerKind kind)) in Drivers.Index())
            Doubt(table, column, kind, sites.Select(site => site.Drivers[d]), findings);
        return sites;
    }

    public static Observation[] Observations(Table table, Site[] sites, Findings findings)
    {
        Observation[] all =
        [
            .. sites.Select(site => new Observation(
                site.Drivers,
                table.Number(site.Row, Observed, Possible.StockTHa, required: true) ?? 0
            )),
        ];
        findings.ThrowIfAny();
        Doubt(table, Observed, LayerKind.SocStock, all.Select(o => o.StockTHa), findings);
        return all;
    }

    /// <summary>Warns of a column whose values are possible, but look like another unit's.</summary>
    public static void Doubt(Table table, string column, LayerKind kind, IEnumerable<double> values, Findings findings)
    {
        MapStatistics seen = values.Aggregate(default(MapStatistics), (all, value) => all + MapStatistics.Of(value));
        if (seen.Count > 0 && kind.Doubts.Any(doubt => doubt.Applies(seen)))
            findings.Warnings.Add(
                $"CHECK THE UNIT of {table.Path}, column {column}: "
                    + $"it is {seen.Min:G4} to {seen.Max:G4}, which is unusual for {kind.OwnUnit}."
            );
    }

    /// <summary>Warns of a column that is not used, but is spelled nearly like one that would be.</summary>
    public static void WarnOfNearMisses(Table table, string[] optional, Findings findings)
    {
        int[] used = [.. optional.Concat(DriverColumns).Select(table.Column)];
        foreach (
            string column in table.Header.Where(
                (name, i) =>
                    !used.Contains(i) && name.Length > 2 && !name.EndsWith("_sd", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            if (
                !column.Equals(Observed, StringComparison.OrdinalIgnoreCase)
                && Spelling.Suggest(column, optional.Where(name => table.Column(name) < 0), within: 0.35)
                    is { Length: > 0 } hint
            )
                findings.Warnings.Add($"{table.Path}: the column '{column}' was not used.{hint}");
        }
    }
}
