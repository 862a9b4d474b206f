using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Sites;

/// <summary>A row of a site table. Its drivers are in the order in which they were asked for.</summary>
internal sealed record Site(Row Row, LandType Land, double[] Drivers)
{
    /// <summary>A driver whose cell is empty is NaN.</summary>
    public bool IsComplete => !Drivers.Any(double.IsNaN);
}

/// <summary>What every site command reads: the four drivers and the land type.</summary>
internal static class SiteTable
{
    public const string Observed = "observed_t_ha",
        Activity = "activity",
        MineralCarbon = "maoc_g_kg";

    private static readonly (string Column, string Title, LayerKind Kind) Silt = ("silt_pct", "", LayerKinds.Silt),
        Sand = ("sand_pct", "", LayerKinds.Sand);

    public static readonly (string Column, string Title, LayerKind Kind)[] Drivers =
    [
        ("temperature_c", "Mean annual temperature (°C)", LayerKinds.Temperature),
        ("water_mm", "Precipitation and irrigation (mm)", LayerKinds.Precipitation),
        ("clay_pct", "Clay (%)", LayerKinds.Clay),
        ("ph", "pH", LayerKinds.Ph),
    ];

    public static string[] DriverColumns => [.. Drivers.Select(driver => driver.Column)];

    /// <summary>With a model, a land type that it lacks is a problem.</summary>
    public static Site[] Read(Table table, SaturationModel? model, Findings findings) =>
        Read(table, model, Drivers, findings);

    /// <summary>The columns that a method needs at every site, beside carbon.</summary>
    public static (string Column, string Title, LayerKind Kind)[] DriversOf(Method method, Table? table)
    {
        bool givesSand = table?.Column(Silt.Column) < 0 && table.Column(Sand.Column) >= 0;
        if (method.Mineral is not null)
            return [Drivers[2], givesSand ? Sand : Silt];
        (string Column, string Title, LayerKind Kind)[] all = [.. Drivers, Silt, Sand];
        return method.Strata is { } strata
            ? [.. strata.Bins.Select(bins => all.First(driver => driver.Kind.Key == bins.Name))]
            : Drivers;
    }

    /// <summary>The share of a site's minerals that are of low activity: 0 without such a column, and null if its cell is empty.</summary>
    public static double? LowActivityOf(Table table, Row row)
    {
        int column = table.Column(Activity);
        if (column < 0 || row[column].Equals("high", StringComparison.OrdinalIgnoreCase))
            return 0;
        if (row[column].Equals("low", StringComparison.OrdinalIgnoreCase))
            return 1;
        if (!row[column].Any(char.IsLetter) || row[column] == "NA")
            return table.Number(row, Activity, Possible.Share);
        table.Report(row, column, Messages.ActivityUnknown(row[column]));
        return null;
    }

    public static Site[] Read(
        Table table,
        SaturationModel? model,
        (string Column, string Title, LayerKind Kind)[] drivers,
        Findings findings
    )
    {
        string[] columns = [.. drivers.Select(driver => driver.Column)];
        foreach (string column in columns.Where(column => table.Column(column) < 0))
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
                    [.. drivers.Select(d => table.Number(row, d.Column, d.Kind.Possible) ?? double.NaN)]
                );
            }),
        ];
        findings.ThrowIfAny();
        foreach ((int d, (string column, _, LayerKind kind)) in drivers.Index())
            CheckUnit(table, column, kind, sites.Select(site => site.Drivers[d]).Where(double.IsFinite), findings);
        CheckTexture(table, columns, sites, findings);
        if (!sites.Any(site => site.IsComplete))
            findings.Add(Messages.NoCompleteSite(table.Path, string.Join(", ", columns)));
        findings.ThrowIfAny();
        WarnOfRowsLeftOut(
            table,
            [.. sites.Where(site => !site.IsComplete).Select(site => site.Row)],
            string.Join(", ", columns),
            findings
        );
        return sites;
    }

    /// <summary>The sites that have every driver and an observed stock.</summary>
    public static (Site Site, Observation Observation)[] Observations(
        Table table,
        Site[] sites,
        double depthCm,
        Findings findings
    )
    {
        Dictionary<Row, double> stocks = ObservedStocks(table, depthCm, findings);
        return
        [
            .. sites
                .Where(site => site.IsComplete && stocks.ContainsKey(site.Row))
                .Select(site => (site, new Observation(site.Drivers, stocks[site.Row]))),
        ];
    }

    /// <summary>The column observed_t_ha, or without it each row's measured carbon as a stock to a depth.</summary>
    public static Dictionary<Row, double> ObservedStocks(Table table, double depthCm, Findings findings)
    {
        bool isGiven = table.Column(Observed) >= 0;
        var carbon = new SiteCarbon(table);
        if (!isGiven)
            carbon.CheckUnits(findings);
        Dictionary<Row, double> stocks = [];
        foreach (Row row in table.Rows)
            if ((isGiven ? table.Number(row, Observed, Possible.StockTHa) : carbon.StockOf(row, depthCm)) is { } stock)
                stocks[row] = stock;
        if (isGiven)
            CheckUnit(table, Observed, LayerKinds.SocStock, stocks.Values, findings);
        findings.ThrowIfAny();
        WarnOfRowsLeftOut(
            table,
            [.. table.Rows.Where(row => !stocks.ContainsKey(row))],
            isGiven ? Observed : string.Join(", ", SiteCarbon.Forms.Select(form => form.Column)),
            findings
        );
        return stocks;
    }

    public static void WarnOfRowsLeftOut(Table table, Row[] rows, string columns, Findings findings)
    {
        if (rows.Length > 0)
            findings.Add(
                Messages.SitesLackValues(
                    table.Path,
                    rows.Length,
                    columns,
                    Messages.Some(rows.Select(row => $"{row.Line}"))
                )
            );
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

    private static void CheckTexture(Table table, string[] columns, Site[] sites, Findings findings)
    {
        int clay = Array.IndexOf(columns, "clay_pct");
        int other = Array.FindIndex(columns, column => column == Silt.Column || column == Sand.Column);
        if (clay < 0 || other < 0)
            return;
        string[] rows =
        [
            .. sites
                .Where(site => site.Drivers[clay] + site.Drivers[other] > LayerKinds.WholeSoilPct)
                .Select(site => $"{site.Row.Line}"),
        ];
        if (rows.Length > 0)
            findings.Add(Messages.TextureOverWholeInRows(table.Path, columns[other], Messages.Some(rows)));
    }
}
