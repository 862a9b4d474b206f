namespace GridSoc.Engine.RunFiles;

/// <summary>How a public product stores one layer. docs/your-own-data.md gives the source of each.</summary>
internal sealed record Preset(
    string Name,
    LayerKind Kind,
    string Unit,
    double? Scale = null,
    double? Offset = null,
    double[]? Nodata = null
)
{
    public static readonly Preset[] All =
    [
        new("soilgrids2", LayerKind.Clay, "g/kg", Nodata: [0]),
        new("soilgrids2", LayerKind.Ph, "pH", Scale: 0.1, Nodata: [0]),
        new("soilgrids2", LayerKind.Soc, "dg/kg", Nodata: [0]),
        new("soilgrids2", LayerKind.SocStock, "t/ha", Nodata: [0]),
        new("soilgrids2", LayerKind.BulkDensity, "cg/cm3", Nodata: [0]),
        new("soilgrids2", LayerKind.CoarseFragments, "cm3/dm3"),
        new("worldclim1.4", LayerKind.Temperature, "degC", Scale: 0.1),
        new("worldclim1.4", LayerKind.Precipitation, "mm"),
        new("worldclim2.1", LayerKind.Temperature, "degC"),
        new("worldclim2.1", LayerKind.Precipitation, "mm"),
        new("chelsa2.1", LayerKind.Temperature, "degC", Scale: 0.1, Offset: -273.15),
        new("chelsa2.1", LayerKind.Precipitation, "mm", Scale: 0.1),
        new("hwsd", LayerKind.Clay, "%", Nodata: [0]),
        new("hwsd", LayerKind.Ph, "pH", Nodata: [0]),
        new("hwsd", LayerKind.Soc, "%", Nodata: [0]),
        new("hwsd", LayerKind.BulkDensity, "kg/dm3", Nodata: [0]),
        new("hwsd", LayerKind.CoarseFragments, "%"),
        new("cnlucc", LayerKind.LandCover, "classes")
        {
            Upland = [12, 121, 122, 123, 124],
            Paddy = [11, 111, 112, 113, 114],
        },
        new("esa-cci", LayerKind.LandCover, "classes")
        {
            Upland = [10, 11, 12, 20],
            Note =
                "ESA CCI does not tell paddy from other irrigated land (class 20), so all counts as upland; "
                + "the mosaics (30, 40) are left out.",
        },
    ];

    public double[]? Upland { get; init; }
    public double[]? Paddy { get; init; }
    public string? Note { get; init; }
}
