using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>What the inventory reads.</summary>
internal static class IpccInputs
{
    public static readonly Key Legend = new(
        "legend",
        KeyForm.Path,
        "Legend",
        "A table that gives each code its meaning."
    );

    public static readonly Key Numbering = Key.Choice(
        "numbering",
        "Numbering of the zones",
        ["hill", "jrc"],
        "Hill's starts with tropical montane, and the JRC's with warm temperate moist."
    );

    public static readonly Key StockYear = new("year", KeyForm.Whole, "Year of the stock") { Range = new(1000, 2500) };

    public static readonly LayerKind LandCover = Classes(
        "land_cover",
        LayerKinds.LandCover.Names + "|(?<![a-z])(land|lc|lu)[-_]?(19|20)[0-9]{2}"
    );

    public static readonly LayerKind SoilGroup = Classes(
        "soil_group",
        "soil.?(group|class|type)|(?<![a-z])wrb(?![a-z])"
    );

    public static readonly LayerKind ClimateZone = Classes("climate_zone", "clim(ate)?.?zone");

    public static readonly LayerKind Pet = LayerKinds.Precipitation with
    {
        Key = "pet",
        Title = "Potential evapotranspiration",
        InWorldMap = new("pet"),
        Names = "(^|[^a-z])(pet|pev|eto|et0)([^a-z]|$)|evapotrans",
        OtherNames = "actual",
        ContraryNames = "actual|(?<![a-z])(aet|pan)(?![a-z])",
    };

    public static readonly LayerKind Elevation = LayerKind.Plain(
        "elevation",
        [new("m"), new("ft", 0.3048)],
        new(-450, 8900)
    ) with
    {
        Names = "elev|altitude|(?<![a-z])dem(?![a-z])",
    };

    public static readonly LayerKind FrostDays = LayerKind.Plain("frost_days", [new("days")], new(0, 366)) with
    {
        Title = "Days of frost in a year",
        Names = "frost|(?<![a-z])frs(?![a-z])",
        IsUnitless = true,
    };

    /// <summary>Those from which a climate zone is found, where no map gives it.</summary>
    public static readonly LayerKind[] OfClimate =
    [
        LayerKinds.Temperature,
        LayerKinds.Precipitation,
        Pet,
        Elevation,
        FrostDays,
    ];

    private static readonly InputDeclaration Optional = new(LayerRole.OwnGaps) { HasError = false };

    public static readonly InputDeclaration[] Declared =
    [
        new(LayerRole.Required, LandCover)
        {
            HasError = false,
            Timing = Timing.Dated,
            SetsGrid = true,
            Keys = [Legend, LayerKeys.Dates],
        },
        new(LayerRole.Required, SoilGroup)
        {
            HasError = false,
            MarksJob = true,
            Keys = [Legend],
        },
        Optional with
        {
            Kinds = [LayerKinds.Sand],
        },
        Optional with
        {
            Kinds = [LayerKinds.Clay],
        },
        Optional with
        {
            Kinds = [ClimateZone],
            Keys = [Legend, Numbering],
        },
        Optional with
        {
            Kinds = [LayerKinds.Temperature],
            Role = LayerRole.Required,
            Timing = Timing.MonthlyOrFixed,
        },
        Optional with
        {
            Kinds = [LayerKinds.Precipitation],
            Role = LayerRole.Required,
        },
        .. OfClimate[2..].Select(kind => Optional with { Kinds = [kind] }),
        Optional with
        {
            Kinds = [LayerKinds.SocStock],
            Keys = [StockYear],
        },
    ];

    /// <summary>A ready map of zones stands for the climate, and one stated class for the map of soil groups.</summary>
    public static IEnumerable<InputDeclaration> ChosenBy(Section root)
    {
        bool IsReplaced(LayerKind kind) =>
            OfClimate.Contains(kind)
                ? root.TableOrEmpty("inputs").Has(ClimateZone.Key)
                : kind == SoilGroup && root.TableOrEmpty("ipcc").Has(IpccKeys.Soil.Name);
        return Declared.Select(input => input with { IsRead = !IsReplaced(input.Kinds[0]) });
    }

    /// <summary>Single precision holds every whole number up to its limit.</summary>
    private static LayerKind Classes(string key, string names) =>
        LayerKind.Plain(key, LayerKinds.LandCover.Units, new(-(1 << 24), 1 << 24)) with
        {
            Names = names,
            IsUnitless = true,
        };
}
