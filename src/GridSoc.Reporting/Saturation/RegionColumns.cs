using GridSoc.Engine;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>The number columns of regions.csv, which the workbook and the GeoPackage share.</summary>
internal static class RegionColumns
{
    public static readonly (Column Column, Func<RegionRow, double> Value)[] All =
    [
        ("area_ha", row => row.AreaHa),
        ("missing_area_ha", row => row.MissingAreaHa),
        ("extrapolated_area_ha", row => row.ExtrapolatedAreaHa),
        .. Enum.GetValues<Stock>().SelectMany(Of),
        ("positive_potential_t", row => row.PositivePotentialT),
    ];

    public static Sheet Sheet(RunResult result) =>
        new(
            ["level", "name", "land", .. All.Select(column => column.Column)],
            result.Rows.Select(row =>
                (object?[])[row.Level, row.Name, Names.Of(row.Land), .. All.Select(column => (object)column.Value(row))]
            )
        );

    private static (Column, Func<RegionRow, double>)[] Of(Stock stock) =>
        [
            (new($"{Names.Of(stock)}_t_ha", Decimals: 2), row => row[stock].TonnesPerHa.Value),
            (new($"{Names.Of(stock)}_t_ha_sd", Decimals: 2), row => row[stock].TonnesPerHa.Sd),
            ($"{Names.Of(stock)}_t", row => row[stock].Tonnes.Value),
            ($"{Names.Of(stock)}_t_sd", row => row[stock].Tonnes.Sd),
            ($"{Names.Of(stock)}_t_sd_independent", row => row[stock].TonnesSdIndependent),
        ];
}
