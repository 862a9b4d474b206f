namespace GridSoc.Engine.Inputs;

/// <summary>The public products that GridSoc knows.</summary>
internal static class Presets
{
    private const string SoilGrids =
        @"^(bdod|cec|cfvo|clay|nitrogen|ocd|ocs|phh2o|sand|silt|soc|wv\d+)_\d+-\d+cm_(mean|Q0|uncertainty)";
    private const string Hwsd =
        "^[TS]_(GRAVEL|SAND|SILT|CLAY|OC|C|PH_H2O|REF_BULK\\w*|BULK_DEN\\w*|CEC\\w*|BS|TEB|CACO3|CASO4|ESP|ECE)(\\.|$)";
    private const string WorldClim2 = @"^wc2\.1_.*(bio_?\d|tavg|tmin|tmax|prec|srad|wind|vapr|elev)";
    private const string WorldClim1 = @"^(bio_?\d+|tmean_?\d+|tmin_?\d+|tmax_?\d+|prec_?\d+)(_\d+)?\.bil$";
    private const string Chelsa = @"^CHELSA_.*V\.?2\.1";
    private const string Bio1 = "bio_?0?1(?![0-9])",
        Bio12 = "bio_?12(?![0-9])";

    public static readonly Preset[] All =
    [
        InSoilGrids(LayerKinds.Clay, "clay", "g/kg"),
        InSoilGrids(LayerKinds.Silt, "silt", "g/kg"),
        InSoilGrids(LayerKinds.Sand, "sand", "g/kg"),
        InSoilGrids(LayerKinds.Ph, "phh2o", "pH") with
        {
            Scale = 0.1,
        },
        InSoilGrids(LayerKinds.Soc, "soc", "dg/kg"),
        InSoilGrids(LayerKinds.SocStock, "ocs", "t/ha"),
        InSoilGrids(LayerKinds.BulkDensity, "bdod", "cg/cm3"),
        InSoilGrids(LayerKinds.CoarseFragments, "cfvo", "cm3/dm3") with
        {
            Nodata = null,
        },
        new("isda", LayerKinds.Soc, "g/kg", Scale: 0.1)
        {
            ProductNames = "isda",
            OwnNames = "carbon.?org|org.*carbon|(^|[^a-z])s?oc([^a-z]|$)",
            Logarithm = Logarithm.Log1p,
        },
        new("worldclim1.4", LayerKinds.Temperature, "degC", Scale: 0.1)
        {
            ProductNames = WorldClim1,
            OwnNames = $"{Bio1}|tmean",
        },
        new("worldclim1.4", LayerKinds.Precipitation, "mm") { ProductNames = WorldClim1, OwnNames = $"{Bio12}|prec" },
        new("worldclim2.1", LayerKinds.Temperature, "degC") { ProductNames = WorldClim2, OwnNames = $"{Bio1}|tavg" },
        new("worldclim2.1", LayerKinds.Precipitation, "mm") { ProductNames = WorldClim2, OwnNames = $"{Bio12}|prec" },
        new("chelsa2.1", LayerKinds.Temperature, "degC", Scale: 0.1, Offset: -273.15)
        {
            ProductNames = Chelsa,
            OwnNames = $"{Bio1}|_tas_",
        },
        new("chelsa2.1", LayerKinds.Precipitation, "mm")
        {
            ProductNames = Chelsa,
            OwnNames = $"{Bio12}|_pr_",
            NeedsScaleTag = true,
        },
        InHwsd(LayerKinds.Clay, "CLAY", "%"),
        InHwsd(LayerKinds.Silt, "SILT", "%"),
        InHwsd(LayerKinds.Sand, "SAND", "%"),
        InHwsd(LayerKinds.Ph, "PH_H2O", "pH"),
        InHwsd(LayerKinds.Soc, "OC", "%"),
        InHwsd(LayerKinds.BulkDensity, "(REF_)?BULK", "kg/dm3"),
        InHwsd(LayerKinds.CoarseFragments, "GRAVEL", "%") with
        {
            Nodata = null,
        },
        Classes("cnlucc", "cnlucc") with
        {
            Legend =
            [
                11,
                12,
                .. From(111, 114),
                .. From(121, 124),
                .. From(21, 24),
                .. From(31, 33),
                .. From(41, 46),
                .. From(51, 54),
                .. From(61, 67),
                99,
            ],
        },
        Classes("esa-cci", "esa.?cci|c3s-lc|lccs-map") with
        {
            Legend =
            [
                .. From(1, 22).Select(tens => 10 * tens),
                11,
                12,
                61,
                62,
                71,
                72,
                81,
                82,
                121,
                122,
                151,
                152,
                153,
                201,
                202,
            ],
        },
        // The classes of FAO's GSOCseq manual.
        Classes("gsocseq", "12clases|clases_fao") with
        {
            Legend = [.. From(1, 13)],
        },
        Classes("worldcover", "world.?cover") with
        {
            Legend = [.. From(1, 10).Select(tens => 10 * tens), 95],
        },
        Classes("modis-igbp", "^(?!.*(type_?[2-5]|prop)).*(mcd12|igbp)") with
        {
            Legend = [.. From(1, 17)],
        },
        Classes("globeland30", @"globeland|^[ns]\d\d_\d\d_\d{4}lc030") with
        {
            Legend = [.. From(1, 10).Select(tens => 10 * tens)],
        },
        // CORINE's rasters number its 44 classes from 1, and its other forms use their three-digit codes.
        Classes("corine", @"corine|(^|_)clc_?(\d{2}|\d{4})(?![0-9])") with
        {
            Legend = [.. From(1, 44), .. From(48, 50), 128, .. From(111, 523), 990, 995, 999],
        },
    ];

    public static Preset[] For(LayerKind kind) =>
        [.. All.Where(preset => preset.Kind.Key == kind.Key && !kind.IsSpread)];

    private static IEnumerable<double> From(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(code => (double)code);

    private static Preset InSoilGrids(LayerKind kind, string property, string unit) =>
        new("soilgrids2", kind, unit, Nodata: [0])
        {
            ProductNames = SoilGrids,
            StoresWholeNumbers = true,
            OwnNames = $"^{property}_(?!.*uncertainty)",
        };

    private static Preset InHwsd(LayerKind kind, string property, string unit) =>
        new("hwsd", kind, unit, Nodata: [0]) { ProductNames = Hwsd, OwnNames = $"^T_{property}" };

    private static Preset Classes(string name, string fileNames) =>
        new(name, LayerKinds.LandCover, "classes") { ProductNames = fileNames };
}
