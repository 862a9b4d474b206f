using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.RunFiles;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Page;

/// <summary>
/// A cell's text. A number also has its full value, for sorting, and the column of regions.csv that it shows, if any.
/// </summary>
internal sealed record Cell(string Text, double? Value = null, string Column = "")
{
    public static implicit operator Cell(string text) => new(text);
}

internal sealed record PageRow(Cell[] Cells, string Level = "", string Land = "");

/// <summary>A heading is a title, and after a line break its unit. The first <c>TextColumns</c> are text.</summary>
internal sealed record PageTable(string[] Headings, IEnumerable<PageRow> Rows, int TextColumns = 1);

/// <summary>The tables of report.html.</summary>
internal sealed class PageTables(Headline h)
{
    public const int MostRegions = 3_000;

    private static readonly Stock[] Stocks = Enum.GetValues<Stock>();

    private readonly RunResult result = h.Result;

    public PageTable Areas() =>
        new(
            ["", .. h.Lands.Select(land => $"{Names.Capital(Names.Of(land))}\n{h.Area.Unit}")],
            h.Zones.Append(h.Total)
                .Select(zone => new PageRow(
                    [zone.Name, .. h.Lands.Select(land => (Cell)h.Area.Format(h.Row(zone, land).AreaHa))],
                    zone.Level
                ))
        );

    public PageTable StocksByLand() =>
        new(
            ["", .. Stocks.Select(s => $"{s}\nt C/ha"), .. Stocks.Select(s => $"{s}\n{h.Carbon.Unit}")],
            h.Lands.Select(land => h.Row(h.Total, land))
                .Select(row => new PageRow(
                    [
                        Names.Capital(Names.Of(row.Land)),
                        .. Stocks.Select(s => Density(row, s)),
                        .. Stocks.Select(s => Amount(row, s, h.Carbon)),
                    ],
                    row.Land == LandType.Cropland ? Zone.Total : "",
                    Names.Of(row.Land)
                ))
        );

    public PageTable Regions()
    {
        RegionRow[] rows =
        [
            .. result
                .Manifest.Zones.Where(zone => zone.Level == Zone.Region)
                .OrderByDescending(zone => h.Row(zone).AreaHa)
                .Take(MostRegions)
                .SelectMany(zone => h.Lands.Select(land => h.Row(zone, land))),
        ];
        (Scale area, Scale carbon) = (
            Scale.ForArea(rows.Select(r => r.AreaHa).DefaultIfEmpty().Average()),
            Scale.ForCarbon(rows.Select(r => Math.Abs(r.Potential.Tonnes.Value)).DefaultIfEmpty().Average())
        );
        return new(
            [
                "Region",
                $"Area\n{area.Unit}",
                .. Stocks.Select(s => $"{s}\nt C/ha"),
                $"Potential\n{carbon.Unit}",
                "Extrapolated\n% of area",
            ],
            rows.Select(row => new PageRow(
                [
                    row.Name,
                    new(area.Format(row.AreaHa), row.AreaHa, "area_ha"),
                    .. Stocks.Select(s => Density(row, s)),
                    Amount(row, Stock.Potential, carbon),
                    new(
                        row.AreaHa > 0 ? $"{100 * row.ExtrapolatedAreaHa / row.AreaHa:F0}" : "–",
                        row.ExtrapolatedAreaHa / row.AreaHa
                    ),
                ],
                Land: Names.Of(row.Land)
            ))
        );
    }

    public PageTable Trust()
    {
        RegionRow t = result.Total;
        PageRow Row(string what, string meaning, double hectares) =>
            new([
                what,
                meaning,
                hectares == 0 ? "0" : $"{Scale.ForArea(hectares).Format(hectares)} {Scale.ForArea(hectares).Unit}",
                Verdict.Percent(hectares / (t.AreaHa + t.MissingAreaHa)),
            ]);
        return new(
            ["", "What it means", "Area", "Share"],
            [
                Row("Missing", "An input has no value, so the land is left out of every stock.", t.MissingAreaHa),
                Row(
                    "Extrapolated",
                    "Climate or soil lies outside the range of the model's sites.",
                    t.ExtrapolatedAreaHa
                ),
                Row("Floored", "The equation gives a negative saturation, and 0 is used.", t.FlooredHa),
                Row("Over-saturated", "The soil holds more than its modelled saturation.", t.AboveSaturationHa),
            ],
            2
        );
    }

    public PageTable Inputs() =>
        new(
            ["Layer", "Source", "Read as", "Resampling", "Under cropland", "Error"],
            result
                .Settings.Layers.Index()
                .Where(l => !l.Item.IsScenarioConstant)
                .Select(l =>
                {
                    (LayerInfo layer, Geo.Rasters.MapStatistics values) = (l.Item, result.Summary.Values[l.Index]);
                    string range =
                        LayerKind.Named(layer.Name)?.IsShare == true || values.Count == 0
                            ? ""
                            : $"{values.Min:G4} to {values.Max:G4} {layer.OwnUnit}";
                    string?[] readAs =
                    [
                        layer.Classes is null ? layer.Unit : $"classes {string.Join(", ", layer.Classes)}",
                        layer.Scale == 1 ? null : $"scale {layer.Scale:G6}",
                        layer.Offset == 0 ? null : $"offset {layer.Offset:G6}",
                        layer.Combined,
                    ];
                    return new PageRow([
                        layer.Name,
                        layer.Paths.Length == 0
                            ? layer.Source
                            : Engine.Text.Findings.Some(layer.Paths.Select(path => Path.GetFileName(path)), 3),
                        string.Join("; ", readAs.OfType<string>()),
                        layer.Resampling ?? "",
                        range,
                        layer.Error,
                    ]);
                }),
            6
        );

    /// <summary>Qin and Huang 2010, Table 3: the mean potential over a practice's rate.</summary>
    public PageTable Practices() =>
        new(
            ["Practice", "Rate\nkg C/ha/yr", .. h.Lands.Select(land => $"{Names.Capital(Names.Of(land))}\nyears")],
            Practice.All.Select(practice => new PageRow([
                practice.Title,
                $"{1000 * practice.Rate:F0}",
                .. h
                    .Lands.Select(land => h.Row(h.Total, land).Potential.TonnesPerHa.Value)
                    .Select(gap => (Cell)(gap > 0 ? $"{gap / practice.Rate:F0}" : "–")),
            ]))
        );

    public PageTable Scenarios() =>
        new(
            [
                "Scenario",
                "Model",
                "Years",
                "Final stock\nt C/ha",
                "Gain\nt C/ha",
                $"Gain\n{h.Carbon.Unit}",
                $"Gain\n{h.Carbon.Unit}O₂",
                $"Over baseline\n{h.Carbon.Unit}",
            ],
            result.Settings.Scenarios.Select(
                (scenario, i) =>
                {
                    ScenarioSums sums = result.Summary.Scenario(result.Manifest.Zones.Length - 1, i, LandType.Cropland);
                    static Estimate Times(Estimate e, double factor) => new(e.Value * factor, e.Sd * factor);
                    (int years, double perHa) = (scenario.Course.Years, 1 / sums.AreaHa);
                    return new PageRow([
                        scenario.Name,
                        ScenarioSpec.ModelNames[(int)scenario.Course.Model],
                        $"{years}",
                        Scale.Density.Format(Times(sums.Stock(years), perHa)),
                        Scale.Density.Format(Times(sums.Gain(years), perHa)),
                        h.Carbon.Format(sums.Gain(years)),
                        h.Carbon.Format(Times(sums.Gain(years), ScenarioSheet.Co2PerCarbon)),
                        scenario.Baseline is null ? "–" : h.Carbon.Format(sums.GainOverBaseline(years)),
                    ]);
                }
            ),
            2
        );

    private static Cell Density(RegionRow row, Stock stock) =>
        new(Scale.Density.Format(row[stock].TonnesPerHa), row[stock].TonnesPerHa.Value, $"{Names.Of(stock)}_t_ha");

    private static Cell Amount(RegionRow row, Stock stock, Scale scale) =>
        new(scale.Format(row[stock].Tonnes), row[stock].Tonnes.Value, $"{Names.Of(stock)}_t");
}
