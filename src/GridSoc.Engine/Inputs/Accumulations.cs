using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Inputs;

/// <summary>
/// ECMWF labels its rain and evaporation "m", whatever time a value covers: an hour in ERA5's hourly data, and a day in
/// its monthly means (ECMWF's table of accumulated variables).
/// </summary>
internal static class Accumulations
{
    private const double Hour = 1.0 / 24;

    private static readonly string[] Variables = ["tp", "pev", "e"];

    /// <summary>Whether the file says that a band is a mean of daily totals.</summary>
    public static bool IsDailyMean(BandInfo band) => band.Meaning.StepType is "avgad" or "avgas";

    /// <summary>Null unless a band may cover less time than the step that it stands for.</summary>
    public static Diagnostic? DoubtAbout(LayerPart part, double? stepDays)
    {
        BandInfo band = part.Band;
        bool inMetres = LayerKinds.Precipitation.FindUnit(band.Unit) == LayerKinds.Metres;
        bool isAccumulated = band.Meaning.StepType == "accum";
        bool isEcmwfs =
            band.Meaning.StepType != "" || Variables.Contains(band.Meaning.Variable, StringComparer.OrdinalIgnoreCase);
        bool wasSummed = band.Meaning.CellMethods.Contains("sum", StringComparison.Ordinal);
        if (!inMetres || !isEcmwfs || stepDays is not { } days)
            return null;
        if (days >= 28)
            return IsDailyMean(band) || !(wasSummed || isAccumulated)
                ? Messages.MonthlyMetresAreARate(part.File.Path)
                : null;
        bool skipsHours = days > 1.5 * Hour && (days < 1 || isAccumulated);
        return skipsHours && !wasSummed && band.Time?.Bounds is null
            ? Messages.AccumulationUnknown(part.File.Path, Math.Round(days / Hour))
            : null;
    }
}
