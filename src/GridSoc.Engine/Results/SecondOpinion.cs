using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.World;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;
using GridSoc.Science;

namespace GridSoc.Engine.Results;

/// <summary>
/// A layer's mean under cropland, beside what the world map has there. Water is a year's. The limits are wide enough
/// for a future climate: they catch a factor of ten, and miss one of three.
/// </summary>
internal sealed record SecondOpinion(LayerKind Kind, double Mean, double Expected, double Low, double High)
{
    private const double ColderC = 4,
        WarmerC = 8,
        OddC = 3,
        TimesLess = 4,
        TimesMore = 3;

    /// <summary>In a desert, a large factor is a small amount.</summary>
    private const double LeastRainGapMm = 100;

    /// <summary>The soil of a few fields may be far from the map's.</summary>
    private const double LeastSoilHa = 10_000;

    /// <summary>A factor explains a gap if it leaves less than this one.</summary>
    private const double Leeway = 2;

    public string Unit => Kind.Nature == LayerNature.WaterTotal ? Tr("mm a year") : Kind.OwnUnit;

    /// <summary>Null if the layer was not held against the map.</summary>
    public static SecondOpinion? Of(Settings settings, Summary summary, int index)
    {
        LayerInfo layer = settings.Layers[index];
        WorldSums sums = summary.World[index];
        if (!(sums.Hectares > 0) || settings.KindOf(layer) is not { InWorldMap: { } world } kind)
            return null;
        double toYear = layer.Steps > 1 && kind.Nature == LayerNature.WaterTotal ? Calendars.Months : 1;
        double toDepth =
            kind.Nature == LayerNature.SoilStock ? (layer.DepthCm ?? SoilDepth.DefaultCm) / SoilDepth.DefaultCm : 1;
        double OfMap(double sum) => sum / sums.Hectares * world.Factor * toDepth;
        return new(kind, sums.Layer / sums.Hectares * toYear, OfMap(sums.Mean), OfMap(sums.Low), OfMap(sums.High));
    }

    /// <summary>An alarm or a warning; null if the mean is plausible.</summary>
    public Diagnostic? Doubt(double croplandHa)
    {
        if (Kind.Nature == LayerNature.ClimateState)
            return DoubtOfTemperature();
        bool isFarOff = Mean < Low / TimesLess || Mean > High * TimesMore;
        bool isRain = Kind.Key == LayerKinds.Precipitation.Key;
        bool isSpared = isRain
            ? Math.Max(Low - Mean, Mean - High) <= LeastRainGapMm
            : Kind.IsSoil && croplandHa < LeastSoilHa;
        return isFarOff && !isSpared ? Messages.UnlikeTheWorld(Found(), LikelyFactor(), InnocentCause()) : null;
    }

    private Diagnostic Found() => Messages.MeanAndWorld(Mean, Unit, Low, High);

    private Diagnostic? DoubtOfTemperature()
    {
        if (Mean >= Low - OddC && Mean <= High + OddC)
            return null;
        if (Mean >= Low - ColderC && Mean <= High + WarmerC)
            return Messages.TemperatureIsOdd(Found(), Messages.MayBeMonthOrExtreme(), Messages.MayBeOtherClimate());
        (double Celsius, Diagnostic Cause)[] readings =
        [
            ((Mean - 32) / 1.8, Messages.LooksLikeUnit("degF")),
            (Mean / 10, Messages.MayNeedFactor(0.1, Messages.ByUnitOrScale())),
            (Mean * 10, Messages.MayNeedFactor(10, Messages.ByUnitOrScale())),
        ];
        (double celsius, Diagnostic cause) = readings.MinBy(reading => Math.Abs(reading.Celsius - Expected));
        bool explains = celsius >= Low - OddC && celsius <= High + OddC;
        Diagnostic likely = explains
            ? Messages.Either(cause, Messages.MayBeMonthOrExtreme())
            : Messages.MayBeMonthOrExtreme();
        return Messages.UnlikeTheWorld(Found(), likely, Messages.MayBeOtherClimate());
    }

    /// <summary>The usual slips that would bring the mean near the map's.</summary>
    private Diagnostic LikelyFactor()
    {
        (double Factor, Diagnostic Cause)[] slips =
        [
            .. ((double[])[0.001, 0.01, 0.1, 10, 100, 1000]).Select(factor => (factor, Messages.ByUnitOrScale())),
        ];
        if (Kind.Nature == LayerNature.WaterTotal)
        {
            double daysInAMonth = Measure.DaysInAYear / Calendars.Months;
            slips =
            [
                .. slips,
                (Calendars.Months, Messages.AsMonthForYear()),
                (daysInAMonth, Messages.AsDayForMonth()),
                (Measure.DaysInAYear, Messages.AsDayForYear()),
                (1 / daysInAMonth, Messages.AsTotalForRate()),
                (1.0 / Calendars.Months, Messages.AsSumOfTotals()),
            ];
        }
        double Miss(double factor) => Math.Abs(Math.Log(Mean * factor / Expected));
        Diagnostic[] likely =
        [
            .. slips
                .Where(slip => Miss(slip.Factor) < Math.Log(Leeway))
                .OrderBy(slip => Miss(slip.Factor))
                .Select(slip => Messages.MayNeedFactor(slip.Factor, slip.Cause)),
        ];
        return likely switch
        {
            [] => Messages.TimesTheWorld(Mean / Expected),
            [Diagnostic only] => only,
            _ => Messages.Either(likely[0], likely[1]),
        };
    }

    private Diagnostic InnocentCause()
    {
        if (Kind.Nature == LayerNature.WaterTotal)
            return Messages.MayBeLocalRain();
        return Kind.HasDepth && Mean > High ? Messages.MayBePeat() : Messages.MayBeLocalSoil();
    }
}
