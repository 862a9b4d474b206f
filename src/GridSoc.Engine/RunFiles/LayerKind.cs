using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Saturation;
using Input = GridSoc.Science.Saturation.Driver;
using OnEarth = GridSoc.Science.Saturation.Possible;

namespace GridSoc.Engine.RunFiles;

/// <summary>A unit that a layer may be in, and how it converts to the layer's own.</summary>
internal sealed record Unit(string Name, double Scale = 1, double Offset = 0);

/// <summary>A sign, in possible values under cropland, that the unit is wrong. A certain one refuses the run.</summary>
internal sealed record Doubt(Func<MapStatistics, bool> Applies, string Advice, bool Certain = false);

/// <summary>
/// The one table of inputs, which drives parsing, checks and drafting. The first unit is the one that GridSoc computes
/// in. <c>Typical</c> is where the mean over cropland nearly always lies; <c>Names</c> is a pattern for file names.
/// </summary>
internal sealed record LayerKind(
    string Key,
    Driver? Driver,
    Unit[] Units,
    Interval Possible,
    Interval Typical,
    string Names = "",
    params Doubt[] Doubts
)
{
    public const string Hectares = "ha";

    private static readonly Unit[] Concentration = [new("g/kg"), new("dg/kg", 0.1), new("%", 10)];
    private static readonly Doubt[] ConcentrationDoubts =
    [
        new(v => v.Mean < 3, "That looks like %: try unit = \"%\"."),
        new(v => v.Mean > 85, "That looks ten times too high: try unit = \"dg/kg\", or \"g/kg\" for \"%\"."),
    ];

    public static readonly LayerKind Temperature = new(
        "temperature",
        Input.Temperature,
        [new("degC"), new("K", 1, -273.15)],
        OnEarth.TemperatureC,
        new(-8, 32),
        "temp|tavg|tmean|^tas|^tmp|^tem$|^mat$|bio_?0?1(?![0-9])",
        new Doubt(v => v.Mean > 33, "That looks like °F or tenths of a degree: set `scale` and `offset`.")
    );

    public static readonly LayerKind Precipitation = new(
        "precipitation",
        Input.Precipitation,
        [new("mm")],
        OnEarth.WaterMm,
        new(150, 3500),
        "prec|rain|^pre?$|^pre?[_0-9]|^ppt|^map$|bio_?12(?![0-9])",
        new(
            v => v.Max is > 0 and < 0.01,
            "That looks like kg/m2/s: set scale = 31557600 for mm a year.",
            Certain: true
        ),
        new(
            v => v.Max < 30,
            "That looks like mm a day (scale = 365.25), metres (scale = 1000) or hundreds of mm (scale = 100)."
        ),
        new(
            v => v.Mean < 130,
            "Unless this is desert, that looks like mm a month (scale = 12, or combine = \"sum\") or cm (scale = 10)."
        ),
        new(v => v.Mean > 4000, "That looks like tenths of a mm: try scale = 0.1.")
    );

    public static readonly LayerKind Irrigation = new(
        "irrigation",
        Input.Irrigation,
        [new("mm")],
        OnEarth.WaterMm,
        new(0, 1500),
        "irrig",
        new Doubt(v => v.Mean > 2000, "That looks like m3/ha: try scale = 0.1.")
    );

    public static readonly LayerKind Clay = new(
        "clay",
        Input.Clay,
        [new("%"), new("g/kg", 0.1), new("fraction", 100)],
        OnEarth.ClayPct,
        new(5, 65),
        "clay",
        new(
            v => v.Max is > 0 and <= 1 && v.Min < v.Max,
            "That looks like a fraction: try unit = \"fraction\".",
            Certain: true
        ),
        new(v => v.Mean < 4.5, "That looks like a fraction declared as %, or % declared as g/kg: check `unit`."),
        new(v => v.Mean > 75, "That looks like g/kg: check `unit`.")
    );

    public static readonly LayerKind Ph = new(
        "ph",
        Input.Ph,
        [new("pH")],
        OnEarth.Ph,
        new(4, 9),
        "(^|[^a-z])ph(h2o|[^a-z]|$)"
    );

    public static readonly LayerKind Soc = new(
        "soc",
        Input.Carbon,
        Concentration,
        OnEarth.SocGKg,
        new(4, 60),
        "(^|[^a-z])(soc|oc|orc)([^a-z]|$)|carbon",
        ConcentrationDoubts
    );

    public static readonly LayerKind Som = new(
        "som",
        Input.Carbon,
        Concentration,
        new(0, 1000),
        new(7, 80),
        "(^|[^a-z])s?om([^a-z]|$)|organic.?matter",
        ConcentrationDoubts
    );

    public static readonly LayerKind SocStock = new(
        "soc_stock",
        Input.Carbon,
        [new("t/ha"), new("kg/m2", 10)],
        OnEarth.StockTHa,
        new(15, 200),
        "stock|(^|[^a-z])s?ocs([^a-z]|$)",
        new(v => v.Mean < 11, "That looks like kg/m2: try unit = \"kg/m2\"."),
        new(v => v.Mean > 280, "That looks ten times too high: check `unit` and `scale`.")
    );

    public static readonly LayerKind BulkDensity = new(
        "bulk_density",
        Input.BulkDensity,
        [new("g/cm3"), new("kg/dm3"), new("cg/cm3", 0.01), new("kg/m3", 0.001)],
        OnEarth.BulkDensityGCm3,
        new(0.7, 1.9),
        "bulk|bdod|^bd([^a-z]|$)",
        new Doubt(v => v.Mean < 0.4, "Unless this is peat, that looks ten times too low: check `unit`.")
    );

    public static readonly LayerKind CoarseFragments = new(
        "coarse_fragments",
        Input.CoarseFragments,
        [new("fraction"), new("%", 0.01), new("cm3/dm3", 0.001)],
        new(0, 1),
        new(0.02, 0.3),
        "coarse|cfvo|gravel|stone",
        new Doubt(v => v.Mean > 0.5, "That looks like cm3/dm3 declared as %: check `unit`.")
    );

    public static readonly LayerKind Upland = Share("upland", "upland|dry.?land");
    public static readonly LayerKind Paddy = Share("paddy", "paddy|rice");
    public static readonly LayerKind Cropland = Share("cropland", "crop|arable");
    public static readonly LayerKind LandCover = Share("land_cover", "land.?(cover|use)|lucc|lulc|lccs") with
    {
        Units = [new("classes")],
    };

    /// <summary>In the order in which a file name is tried against them.</summary>
    public static readonly LayerKind[] All =
    [
        Temperature,
        Precipitation,
        Irrigation,
        Clay,
        Ph,
        SocStock,
        Som,
        Soc,
        BulkDensity,
        CoarseFragments,
        Upland,
        Paddy,
        Cropland,
        LandCover,
    ];

    public bool IsShare { get; private init; }

    /// <summary>Whether a cell without it is left out.</summary>
    public bool IsRequired =>
        Driver is Input.Temperature or Input.Precipitation or Input.Clay or Input.Ph or Input.Carbon;

    public string OwnUnit => Units[0].Name;

    /// <summary>
    /// The kind of an input by its name in a run's settings; null for a layer of errors or a scenario's.
    /// </summary>
    public static LayerKind? Named(string name) =>
        name is "land_cover.upland" or "land_cover.paddy" ? LandCover : All.FirstOrDefault(kind => kind.Key == name);

    /// <summary>
    /// The kind of a layer of this one's standard deviations, or of any other plain number in a range.
    /// </summary>
    public static LayerKind Plain(string key, Unit[] units, Interval possible) =>
        new(key, null, units, possible, possible);

    /// <summary>The unit of a name as people write it: °C, g kg-1, Mg/ha, percent.</summary>
    public Unit? FindUnit(string name)
    {
        static string Plain(string text) =>
            string.Concat(
                text.Narrowed()
                    .Replace("Mg", "t", StringComparison.Ordinal)
                    .Replace("㎡", "m2", StringComparison.Ordinal)
                    .Replace('℃', 'C')
                    .Replace('⁻', '-')
                    .Replace('¹', '1')
                    .Replace('²', '2')
                    .Replace('³', '3')
                    .ToUpperInvariant()
                    .Replace("-1", "", StringComparison.Ordinal)
                    .Where(c => c is not (' ' or '/' or '^' or '°' or '-' or '_'))
            ) switch
            {
                "C" or "CELSIUS" or "DEGREESC" or "DEGREESCELSIUS" => "DEGC",
                "KELVIN" => "K",
                "PERCENT" or "PCT" => "%",
                "MMYR" or "MMYEAR" or "MMA" => "MM",
                "TCHA" => "THA",
                string other => other,
            };
        return Units.FirstOrDefault(unit => Plain(unit.Name) == Plain(name));
    }

    // Real share maps stray a little past 1, and harvested area can be a multiple of the land. Far past that is a wrong
    // unit.
    private static LayerKind Share(string key, string names) =>
        new(key, null, [new("fraction"), new("%", 0.01), new(Hectares)], new(0, 2), new(0.02, 1), names)
        {
            IsShare = true,
        };
}
