using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Results;

/// <summary>What to try when a layer's values are impossible.</summary>
internal static class UnitAdvice
{
    private static readonly double[] LikelyFactors = [0.1, 0.01, 0.001, 10, 100];

    public static Diagnostic ForShares(Unit? declared, MapStatistics rejected)
    {
        bool asFraction = declared == LayerKinds.Fraction;
        bool oneValue = rejected.Min == rejected.Max;
        if (oneValue && (!asFraction || rejected.Max > 100))
            return Messages.MayBeFillValue();
        return asFraction && rejected.Max <= 110 ? Messages.LooksLikeUnit("%") : Messages.CheckShareUnit();
    }

    /// <summary>A unit or scale that would make the impossible values typical, and leave the others possible.</summary>
    public static Diagnostic? Rescaling(LayerInfo layer, LayerKind kind, MapStatistics rejected, MapStatistics others)
    {
        if (kind.FindUnit(layer.Unit) is not { } declared)
            return null;
        bool isReversed = kind.Nature == LayerNature.WaterTotal && rejected.Max < 0 && rejected.Count > others.Count;
        if (isReversed && kind.Possible.Contains(-rejected.Mean))
            return Messages.WouldFitSign(declared.Scale < 0 ? layer.Unit[1..] : $"-{layer.Unit}");
        double rejectedMean = rejected.Mean;
        bool Fits(Unit unit, double factor)
        {
            double Reread(double value) =>
                (value - declared.Offset) / declared.Scale * factor * unit.Scale + unit.Offset;
            return kind.Typical.Contains(Reread(rejectedMean))
                && (others.Count == 0 || kind.Possible.Contains(Reread(others.Mean)));
        }

        // A rate and a total differ by the length of the steps, which the values alone do not show.
        if (
            kind.Units.FirstOrDefault(unit => unit != declared && unit.IsRate == declared.IsRate && Fits(unit, 1)) is
            { } fitting
        )
            return Messages.WouldFitUnit(fitting.Name);
        foreach (double factor in LikelyFactors)
        {
            double scale = layer.Scale * factor;
            if (Fits(declared, factor))
                return layer.Offset == 0
                    ? Messages.WouldFitScale(scale)
                    : Messages.WouldFitScaleAndOffset(scale, layer.Offset * factor);
            // A scale can stand in for any other unit but one with another zero.
            if (
                layer.Offset == 0
                && kind.Units.FirstOrDefault(unit => unit.Offset != declared.Offset && Fits(unit, factor)) is { } other
            )
                return Messages.WouldFitUnitAndScale(other.Name, scale);
        }
        return null;
    }
}
