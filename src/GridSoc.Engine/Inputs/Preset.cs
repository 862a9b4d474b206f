using GridSoc.Diagnostics;

namespace GridSoc.Engine.Inputs;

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
        new("soilgrids2", LayerKinds.Clay, "g/kg", Nodata: [0]),
        new("soilgrids2", LayerKinds.Ph, "pH", Scale: 0.1, Nodata: [0]),
        new("soilgrids2", LayerKinds.Soc, "dg/kg", Nodata: [0]),
        new("soilgrids2", LayerKinds.SocStock, "t/ha", Nodata: [0]),
        new("soilgrids2", LayerKinds.BulkDensity, "cg/cm3", Nodata: [0]),
        new("soilgrids2", LayerKinds.CoarseFragments, "cm3/dm3"),
        new("worldclim1.4", LayerKinds.Temperature, "degC", Scale: 0.1),
        new("worldclim1.4", LayerKinds.Precipitation, "mm"),
        new("worldclim2.1", LayerKinds.Temperature, "degC"),
        new("worldclim2.1", LayerKinds.Precipitation, "mm"),
        new("chelsa2.1", LayerKinds.Temperature, "degC", Scale: 0.1, Offset: -273.15),
        new("chelsa2.1", LayerKinds.Precipitation, "mm", Scale: 0.1),
        new("hwsd", LayerKinds.Clay, "%", Nodata: [0]),
        new("hwsd", LayerKinds.Ph, "pH", Nodata: [0]),
        new("hwsd", LayerKinds.Soc, "%", Nodata: [0]),
        new("hwsd", LayerKinds.BulkDensity, "kg/dm3", Nodata: [0]),
        new("hwsd", LayerKinds.CoarseFragments, "%"),
        new("cnlucc", LayerKinds.LandCover, "classes")
        {
            Upland = [12, 121, 122, 123, 124],
            Paddy = [11, 111, 112, 113, 114],
        },
        new("esa-cci", LayerKinds.LandCover, "classes")
        {
            Upland = [10, 11, 12, 20],
            Note = Messages.EsaCciHasNoPaddy(),
        },
    ];

    public double[]? Upland { get; init; }
    public double[]? Paddy { get; init; }
    public Diagnostic? Note { get; init; }
}
