using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Inputs;

/// <summary>Holds the run file's unit and scale against those that a layer's files state.</summary>
internal static class LabelChecks
{
    public static void Check(LayerSpec spec, LayerBands bands, Action<Diagnostic> warn)
    {
        static bool Replaces(double? used, double own, double none) =>
            used is not null && own != none && Math.Abs(used.Value - own) > 1e-6 * Math.Abs(own);
        if (
            bands.Parts.FirstOrDefault(part =>
                Replaces(spec.Scale, part.Band.Packing.Scale, 1) || Replaces(spec.Offset, part.Band.Packing.Offset, 0)
            ) is
            { } scaled
        )
        {
            Packing own = scaled.Band.Packing;
            warn(
                Messages.ScaleReplaced(
                    scaled.File.Path,
                    own.Scale,
                    own.Offset,
                    spec.Scale ?? own.Scale,
                    spec.Offset ?? own.Offset
                )
            );
        }
        if (spec.Scale is not null || spec.Offset is not null)
            return;
        foreach (LayerPart part in bands.Parts.DistinctBy(part => part.Band.Unit))
        {
            if (spec.Kind.FindLabel(part.Band.Unit) is { } label && !Agree(label, spec.Unit, bands.StepDays))
                Contradict(spec, part, label, bands, warn);
        }
    }

    private static bool Agree(Unit label, Unit used, double? stepDays)
    {
        static double PerDay(Unit unit) => unit.IsRate ? unit.Scale / TimeSeries.DaysInAYear : unit.Scale;
        if (label.IsRate == used.IsRate)
            return (label.Scale, label.Offset) == (used.Scale, used.Offset);
        // A day's total is its rate, and ERA5 labels its monthly means of metres a day as metres.
        bool sameSize = Math.Abs(PerDay(label) / PerDay(used) - 1) < 1e-9;
        return sameSize && (stepDays is > 0.99 and < 1.01 || used == LayerKinds.MetresADay);
    }

    private static void Contradict(
        LayerSpec spec,
        LayerPart part,
        Unit label,
        LayerBands bands,
        Action<Diagnostic> warn
    )
    {
        bool isWaterSeries =
            spec.Kind.Nature == LayerNature.WaterTotal && bands.StepDays is not null && bands.Parts.Length > 1;
        if (!isWaterSeries)
        {
            warn(Messages.UnitLabelDiffers(part.File.Path, part.Band.Unit, spec.Unit.Name));
            return;
        }
        Diagnostic? era5 = label == LayerKinds.Metres && bands.StepDays >= 28 ? Messages.Era5IsARate() : null;
        throw new InputException(
            Messages.WaterLabelDiffers(part.File.Path, part.Band.Unit, spec.Unit.Name, label.Name, era5)
        );
    }
}
