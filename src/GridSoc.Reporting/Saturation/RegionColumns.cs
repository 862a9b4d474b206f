using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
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
        .. Enum.GetValues<Stock>().SelectMany(stock => Of(Names.Of(stock), row => row[stock])),
        ("positive_potential_t", row => row.PositivePotentialT),
    ];

    public static (Column Column, Func<RegionRow, double> Value)[] For(SaturationResult result)
    {
        UncertaintyInfo settings = result.Method.Uncertainty;
        List<(Column, Func<RegionRow, double>)> columns = [.. Always];
        if (result.Method.Mineral is not null)
            columns.AddRange(
                Of(SaturationQuantities.Mineral, row => new(row.ErrorsOf(SaturationQuantities.MineralCarbon).Total))
            );
        foreach (
            Quantity stock in result.Method.Stocks.Where(stock =>
                settings.IsCorrelated && stock != SaturationQuantities.PositivePotential
            )
        )
            columns.Add(($"{stock.Column}_sd_correlated", row => row.ErrorsOf(stock).CorrelatedSd));
        (string Name, double Share)[] quantiles = [("p05", 0.05), ("p95", 0.95)];
        foreach (Quantity quantity in settings.Draws is null ? [] : result.Method.Stocks)
        foreach ((string name, double share) in quantiles)
            columns.Add(($"{quantity.Column}_{name}", row => row.ErrorsOf(quantity).Quantile(share)));
        if (result.Settings.Fills)
            columns.Add(("filled_area_ha", row => row.Sums[SumNames.Filled(Names.Of(row.Land))]));
        return [.. columns];
    }

    public static Sheet Sheet(SaturationResult result)
    {
        (Column Column, Func<RegionRow, double> Value)[] columns = For(result);
        object?[] Row(RegionRow row) =>
            [
                row.Level,
                row.Name,
                Names.Of(row.Land),
                .. columns.Select(column => (object)column.Value(row)),
                Headline.CautionFor(row),
            ];
        return new Sheet(
            ["level", "name", "land", .. columns.Select(column => column.Column), "caution"],
            result.Rows.Select(Row)
        ).WithFields(result.Whole);
    }

    private static (Column, Func<RegionRow, double>)[] Of(string name, Func<RegionRow, CarbonStock> stock) =>
        [
            (new($"{name}_t_ha", Decimals: 2), row => stock(row).TonnesPerHa.Value),
            (new($"{name}_t_ha_sd", Decimals: 2), row => stock(row).TonnesPerHa.Sd),
            ($"{name}_t", row => stock(row).Tonnes.Value),
            ($"{name}_t_sd", row => stock(row).Tonnes.Sd),
            ($"{name}_t_sd_independent", row => stock(row).TonnesSdIndependent),
        ];

    /// <summary>Cropland's fields are named as in regions.csv. Upland's and paddy's have that in front.</summary>
    public static void WritePackage(string path, Headline headline)
    {
        SaturationResult result = headline.Result;
        Zone[] zones = result.Manifest.Zones;
        (string, Func<int, double>)[] fields =
        [
            .. from land in result.Lands[..^1].Prepend(LandType.Cropland)
            from column in For(result)
            let name = land == LandType.Cropland ? column.Column.Name : $"{Names.Of(land)}_{column.Column.Name}"
            select (name, (Func<int, double>)(zone => column.Value(headline.Row(zones[zone], land)))),
        ];
        RegionPackage.Write(
            path,
            result.Whole,
            fields,
            ("caution", zone => Headline.CautionFor(headline.Row(zones[zone])))
        );
    }
}
