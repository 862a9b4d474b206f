using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Cropland;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>The job's inputs, what each is to the equations, and which of them a method reads.</summary>
internal static class SaturationInputs
{
    public static readonly Key LowClasses = new("classes", KeyForm.Number, "Classes whose minerals are of low activity")
    {
        IsList = true,
    };

    public static readonly LayerKind LowActivity = LayerKind.Plain(
        "low_activity",
        [LayerKinds.Fraction, LayerKinds.Percent(0.01)],
        Possible.Share
    ) with
    {
        Title = "Share of low-activity minerals",
        Names = "low.?activity",
        GapsAreZero = true,
        IsUnitless = true,
    };

    public static readonly LayerKind MineralCarbon = AsMineral(LayerKinds.Soc);

    public static readonly LayerKind MineralStock = AsMineral(LayerKinds.SocStock);

    /// <summary>Single precision holds every whole number up to its limit.</summary>
    public static readonly LayerKind Stratum = LayerKind.Plain(
        "stratum",
        LayerKinds.LandCover.Units,
        new(-(1 << 24), 1 << 24)
    ) with
    {
        Title = "Classes that divide the strata",
        IsUnitless = true,
    };

    /// <summary>As the default method reads them.</summary>
    public static readonly (Driver Driver, InputDeclaration Input)[] All =
    [
        (Driver.Temperature, new(LayerRole.Required, LayerKinds.Temperature)),
        (Driver.Precipitation, new(LayerRole.Required, LayerKinds.Precipitation)),
        (Driver.Irrigation, new(LayerRole.ZeroIfMissing, CroplandKinds.Irrigation)),
        (Driver.IrrigationUpland, new(LayerRole.ZeroIfMissing, CroplandKinds.IrrigationUpland)),
        (Driver.IrrigationPaddy, new(LayerRole.ZeroIfMissing, CroplandKinds.IrrigationPaddy)),
        (Driver.IrrigatedShare, new(LayerRole.ZeroIfMissing, CroplandKinds.IrrigatedShare)),
        (Driver.Clay, new(LayerRole.Required, LayerKinds.Clay)),
        (Driver.Ph, new(LayerRole.Required, LayerKinds.Ph)),
        (
            Driver.Carbon,
            new(LayerRole.Required, LayerKinds.Soc, LayerKinds.Som, LayerKinds.SocStock) { SetsGrid = true }
        ),
        (
            Driver.BulkDensity,
            new(LayerRole.EstimatedIfMissing, LayerKinds.BulkDensity) { NotBeside = LayerKinds.SocStock }
        ),
        (
            Driver.CoarseFragments,
            new(LayerRole.ZeroIfMissing, LayerKinds.CoarseFragments) { NotBeside = LayerKinds.SocStock }
        ),
        (Driver.Silt, new(LayerRole.Required, LayerKinds.Silt, LayerKinds.Sand) { IsRead = false }),
        (Driver.LowActivity, new(LayerRole.ZeroIfMissing, LowActivity) { IsRead = false, Keys = [LowClasses] }),
        (Driver.MineralCarbon, new(LayerRole.Required, MineralCarbon) { IsRead = false }),
        (Driver.Stratum, new(LayerRole.Required, Stratum) { IsRead = false, HasError = false }),
    ];

    public static Driver DriverOf(string key) =>
        All.First(driver => driver.Input.Kinds.Any(kind => kind.Key == key)).Driver;

    public static LayerKind KindOf(Driver driver, CarbonForm form) =>
        All.First(its => its.Driver == driver)
            .Input.Kinds.First(kind => driver != Driver.Carbon || FormOf(kind) == form);

    public static CarbonForm FormOf(LayerKind carbon)
    {
        if (carbon == LayerKinds.Som)
            return CarbonForm.OrganicMatter;
        return carbon.Nature == LayerNature.SoilStock ? CarbonForm.Stock : CarbonForm.Soc;
    }

    public static IEnumerable<InputDeclaration> ChosenBy(Section root)
    {
        Section inputs = root.TableOrEmpty("inputs");
        Method method = MethodKeys.Read(root.TableOrEmpty("model"), inputs.Has(Stratum.Key));
        bool Reads(Driver driver, bool byDefault) =>
            CellBatch.IsOfExisting(driver)
            || method switch
            {
                { Mineral: not null } => driver is Driver.Clay or Driver.Silt or Driver.LowActivity
                    || (driver == Driver.MineralCarbon && inputs.Has(MineralCarbon.Key)),
                { Strata: { } strata } => strata.Drivers.Contains(driver),
                _ => byDefault,
            };
        foreach ((Driver driver, InputDeclaration input) in All)
        {
            // A mineral line needs the soil's mass, so density and stones count beside a stock too.
            InputDeclaration chosen = input with
            {
                IsRead = Reads(driver, input.IsRead),
                NotBeside = method.Mineral is null ? input.NotBeside : null,
            };
            bool isMineralStock =
                driver == Driver.MineralCarbon
                && (inputs.Raw(MineralCarbon.Key) as TomlTable)?.Find("unit") is string unit
                && MineralStock.FindUnit(unit) is not null;
            yield return isMineralStock ? chosen with { Kinds = [MineralStock] } : chosen;
        }
    }

    private static LayerKind AsMineral(LayerKind carbon) =>
        carbon with
        {
            Key = "mineral_carbon",
            Title = "Mineral-associated carbon",
            InWorldMap = null,
            Names = "(?<![a-z])ma?oc(?![a-z])",
            ContraryNames = "mocmax|(?<![a-z])poc(?![a-z])",
            Heuristics = [],
        };
}
