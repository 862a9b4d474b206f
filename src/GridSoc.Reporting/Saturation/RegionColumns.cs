using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Saturation;

namespace GridSoc.Reporting.Saturation;

/// <summary>The number columns of regions.csv, which the workbook and the GeoPackage share.</summary>
internal static class RegionColumns
{
    private static readonly (Column Column, Func<RegionRow, double> Value)[] Always =
    [
        ("area_ha", row => row.AreaHa),
        ("missing_area_ha", row => row.MissingAreaHa),
        ("extrapolated_area_ha", row => row.ExtrapolatedAreaHa),
        .. Enum.GetValues<Stock>().SelectMany(Of),
        ("positive_potential_t", row => row.PositivePotentialT),
    ];

    public static (Column Column, Func<RegionRow, double> Value)[] For(RunResult result)
    {
        UncertaintyInfo settings = result.Method.Uncertainty;
        List<(Column, Func<RegionRow, double>)> columns = [.. Always];
        foreach (Stock stock in settings.IsCorrelated ? Enum.GetValues<Stock>() : [])
            columns.Add(($"{Names.Of(stock)}_t_sd_correlated", row => row.Errors.CorrelatedSd(stock)));
        if (settings.Draws is null)
            return [.. columns];
        (string Name, double Share)[] quantiles = [("p05", 0.05), ("p95", 0.95)];
        foreach (Stock stock in Enum.GetValues<Stock>())
        foreach ((string name, double share) in quantiles)
            columns.Add(($"{Names.Of(stock)}_t_{name}", row => row.Errors.Quantile(stock, share)));
        foreach ((string name, double share) in quantiles)
            columns.Add(($"positive_potential_t_{name}", row => row.Errors.PositivePotentialQuantile(share)));
        return [.. columns];
    }

    public static Sheet Sheet(RunResult result)
    {
        (Column Column, Func<RegionRow, double> Value)[] columns = For(result);
        object?[] Row(RegionRow row) =>
            [row.Level, row.Name, Names.Of(row.Land), .. columns.Select(column => (object)column.Value(row))];
        return new(["level", "name", "land", .. columns.Select(column => column.Column)], result.Rows.Select(Row));
    }

    /// <summary>The same, with a last column that marks the rows which need care.</summary>
    public static Sheet SheetWithCautions(RunResult result)
    {
        Sheet plain = Sheet(result);
        return new(
            [.. plain.Columns, "caution"],
            plain.Rows.Zip(result.Rows, (cells, row) => (object?[])[.. cells, Headline.CautionFor(row)])
        );
    }

    private static (Column, Func<RegionRow, double>)[] Of(Stock stock) =>
        [
            (new($"{Names.Of(stock)}_t_ha", Decimals: 2), row => row[stock].TonnesPerHa.Value),
            (new($"{Names.Of(stock)}_t_ha_sd", Decimals: 2), row => row[stock].TonnesPerHa.Sd),
            ($"{Names.Of(stock)}_t", row => row[stock].Tonnes.Value),
            ($"{Names.Of(stock)}_t_sd", row => row[stock].Tonnes.Sd),
            ($"{Names.Of(stock)}_t_sd_independent", row => row[stock].TonnesSdIndependent),
        ];
}
