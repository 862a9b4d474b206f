using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Calibration;

namespace GridSoc.Engine.Sites;

/// <summary>A row of a site table. Its drivers are in the order of <see cref="SiteTable.Drivers"/>.</summary>
internal sealed record Site(Row Row, LandType Land, double[] Drivers);

/// <summary>What every site command reads: the four drivers and the land type.</summary>
internal static class SiteTable
{
    public const string Observed = "observed_t_ha";

    public static readonly (string Column, string Title, LayerKind Kind)[] Drivers =
    [
        ("temperature_c", "Mean annual temperature (°C)", LayerKinds.Temperature),
        ("water_mm", "Precipitation and irrigation (mm)", LayerKinds.Precipitation),
        ("clay_pct", "Clay (%)", LayerKinds.Clay),
        ("ph", "pH", LayerKinds.Ph),
    ];

    public static string[] DriverColumns => [.. Drivers.Select(driver => driver.Column)];

    /// <summary>With a model, a land type that it lacks is a problem.</summary>
    public static Site[] Read(Table table, SaturationModel? model, Findings findings)
    {
        foreach (string column in DriverColumns.Where(column => table.Column(column) < 0))
            findings.Add(Messages.SiteColumnMissing(table.Path, column));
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
                    table.Report(row, landColumn, Messages.LandUnknown(row[landColumn]));
                if (model is not null && model.For(land) is null)
                    findings.Add(
                        Messages
                            .SiteLandLacksEquation(model.Name, Names.Of(land))
                            .At(table.Place(row) with { Column = "land" })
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
            CheckUnit(table, column, kind, sites.Select(site => site.Drivers[d]), findings);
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
        CheckUnit(table, Observed, LayerKinds.SocStock, all.Select(o => o.StockTHa), findings);
        return all;
    }

    /// <summary>Warns of a column whose values are possible, but look like another unit's.</summary>
    public static void CheckUnit(
        Table table,
        string column,
        LayerKind kind,
        IEnumerable<double> values,
        Findings findings
    )
    {
        MapStatistics seen = values.Aggregate(default(MapStatistics), (all, value) => all + MapStatistics.Of(value));
        if (kind.HeuristicFor(seen) is not null)
            findings.Add(
                Messages.DoubtfulColumnUnit(seen.Min, seen.Max, kind.OwnUnit).At(new(table.Path) { Column = column })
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
                && Spelling.Suggest(column, optional.Where(name => table.Column(name) < 0), within: 0.35) is { } hint
            )
                findings.Add(Messages.ColumnUnused(table.Path, column, hint));
        }
    }
}
