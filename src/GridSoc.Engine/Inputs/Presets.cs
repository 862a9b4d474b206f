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

    /// <summary>Where a product has a version for each year, the reference is to its description.</summary>
    public static string? CitationOf(Preset? preset) =>
        preset?.Name switch
        {
            "soilgrids2" =>
                "Poggio L et al. (2021). SoilGrids 2.0: producing soil information for the globe with quantified spatial uncertainty. SOIL 7, 217–240. doi:10.5194/soil-7-217-2021.",
            "isda" =>
                "Hengl T et al. (2021). African soil properties and nutrients mapped at 30 m spatial resolution using two-scale ensemble machine learning. Scientific Reports 11, 6130. doi:10.1038/s41598-021-85639-y.",
            "hwsd" =>
                "FAO, IIASA, ISRIC, ISSCAS, JRC (2012). Harmonized World Soil Database, version 1.2. FAO, Rome, and IIASA, Laxenburg.",
            "worldclim1.4" =>
                "Hijmans RJ et al. (2005). Very high resolution interpolated climate surfaces for global land areas. International Journal of Climatology 25, 1965–1978. doi:10.1002/joc.1276.",
            "worldclim2.1" =>
                "Fick SE, Hijmans RJ (2017). WorldClim 2: new 1-km spatial resolution climate surfaces for global land areas. International Journal of Climatology 37, 4302–4315. doi:10.1002/joc.5086.",
            "chelsa2.1" =>
                "Karger DN et al. (2017). Climatologies at high resolution for the earth's land surface areas. Scientific Data 4, 170122. doi:10.1038/sdata.2017.122.",
            "cnlucc" =>
                "Xu X et al. (2018). CNLUCC. Resource and Environment Science Data Center, Chinese Academy of Sciences. doi:10.12078/2018070201.",
            "esa-cci" => "ESA (2017). Land Cover CCI Product User Guide, version 2.",
            "gsocseq" => "FAO. GSOCseq Technical Manual: land-cover classes. Rome.",
            "worldcover" => "Zanaga D et al. ESA WorldCover 10 m. European Space Agency.",
            "modis-igbp" =>
                "Friedl M, Sulla-Menashe D. MODIS/Terra+Aqua Land Cover Type Yearly L3 Global 500m SIN Grid (MCD12Q1). NASA LP DAAC.",
            "globeland30" =>
                "Chen J et al. (2015). Global land cover mapping at 30 m resolution: a POK-based operational approach. ISPRS Journal of Photogrammetry and Remote Sensing 103, 7–27. doi:10.1016/j.isprsjprs.2014.09.002.",
            "corine" => "European Environment Agency. CORINE Land Cover. Copernicus Land Monitoring Service.",
            _ => null,
        };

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
