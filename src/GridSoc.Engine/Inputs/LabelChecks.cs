using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Units;

namespace GridSoc.Engine.Inputs;

/// <summary>Holds the run file's unit and scale against those that a layer's files state.</summary>
internal static class LabelChecks
{
    public static void Check(LayerSpec spec, LayerBands bands, Action<Diagnostic> warn)
    {
        CheckScale(spec, bands, warn);
        foreach (LayerPart part in bands.Parts.DistinctBy(part => (part.Band.Unit, part.Band.Meaning)))
        {
            CheckUnit(spec, part, bands, warn);
            bool isTotal = spec is { Kind.Nature: LayerNature.WaterTotal, Unit.IsRate: false, Scale: null };
            if (isTotal && Accumulations.DoubtAbout(part, bands.StepDays) is { } doubt)
                warn(doubt);
        }
    }

    /// <summary>
    /// The unit that a band's label gives; null if it has none, or none of this kind. A rate over the step's own length is
    /// the step's total.
    /// </summary>
    public static Unit? LabelOf(LayerKind kind, BandInfo band, double stepDays)
    {
        Unit? label = kind.FindUnit(band.Unit);
        return label is { Per: >= TimeBase.Month } && label.ReadsAs(kind.Units[0], stepDays) ? kind.Units[0] : label;
    }

    /// <summary>Null if the label is blank, or is a unit of this kind.</summary>
    public static Diagnostic? Misfit(LayerKind kind, LayerPart part)
    {
        string label = part.Band.Unit;
        if (UnitText.IsBlank(label) || kind.FindUnit(label) is not null)
            return null;
        // Maps of crops are often labelled as the yields that they came with.
        bool isOtherQuantity = UnitText.Parse(label) is not null && (kind.IsSoil || kind.VariesInTime);
        return isOtherQuantity
            ? Messages.LabelOfOtherQuantity(part.File.Path, label, kind.Key)
            : Messages.LabelUnused(part.File.Path, label);
    }

    private static void CheckScale(LayerSpec spec, LayerBands bands, Action<Diagnostic> warn)
    {
        static bool Replaces(double? used, double own, double none) =>
            used is not null && own != none && Math.Abs(used.Value - own) > 1e-6 * Math.Abs(own);
        bool IsReplaced(LayerPart part) =>
            Replaces(spec.Scale, part.Band.Packing.Scale, 1) || Replaces(spec.Offset, part.Band.Packing.Offset, 0);
        if (bands.Parts.FirstOrDefault(IsReplaced) is { } scaled)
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
        if (spec.Scale is null && bands.Parts[0].Band.Meaning.UnappliedScale is { } unapplied)
            warn(Messages.ScaleInMetadata(bands.Parts[0].File.Path, unapplied));
    }

    private static void CheckUnit(LayerSpec spec, LayerPart part, LayerBands bands, Action<Diagnostic> warn)
    {
        if (spec.Classes is not null || spec.Offset is not null || spec.Logarithm is not null)
            return;
        double stepDays = bands.StepDays ?? Measure.DaysInAYear;
        if (LabelOf(spec.Kind, part.Band, stepDays) is not { } label)
        {
            if (spec.Scale is null && Misfit(spec.Kind, part) is { } misfit)
                warn(misfit);
            return;
        }
        Unit used = spec.Unit with { Scale = Math.Abs(spec.Unit.Scale) };
        // ECMWF labels metres a day, or an hour, as metres.
        bool isEcmwfRate =
            label == LayerKinds.Metres
            && used.IsRate
            && Measure.AreClose(used.Scale, label.Scale * Measure.TimesInAYearOf(used.Per));
        if (isEcmwfRate || label.ReadsAs(used, stepDays) || ScaleExplains(spec, part, label, stepDays))
            return;

        bool isWaterSeries = spec.Kind.Nature == LayerNature.WaterTotal && bands.HasDates && bands.Parts.Length > 1;
        // A label by the month, or in a rare unit, often outlives a sum or a conversion.
        bool isCertain =
            isWaterSeries
            && spec.Scale is null
            && spec.Kind.Units.Contains(label)
            && spec.Kind.Units.Contains(spec.Unit);
        if (!isCertain)
        {
            warn(Messages.UnitLabelDiffers(part.File.Path, part.Band.Unit, spec.Unit.Name));
            return;
        }
        Diagnostic? era5 = label == LayerKinds.Metres && stepDays >= 28 ? Messages.Era5IsARate() : null;
        Diagnostic? combine = spec.Timing == Timing.Fixed ? Messages.AndCombineAnnual() : null;
        throw new InputException(
            Messages.WaterLabelDiffers(part.File.Path, part.Band.Unit, spec.Unit.Name, label.Name, combine, era5)
        );
    }

    /// <summary>
    /// A scale may be the user's own conversion, or, if it is the file's own, their word that the label is wrong. A power
    /// of ten can be neither between a rate and a total.
    /// </summary>
    private static bool ScaleExplains(LayerSpec spec, LayerPart part, Unit label, double stepDays)
    {
        if (spec.Scale is not { } scale)
            return false;
        static bool IsPowerOfTen(double factor) =>
            Math.Abs(Math.Log10(Math.Abs(factor)) - Math.Round(Math.Log10(Math.Abs(factor)))) < 1e-6;
        double between = label.Scale * label.ToTotal(stepDays) / (spec.Unit.Scale * spec.Unit.ToTotal(stepDays));
        return scale == 1 || scale == part.Band.Packing.Scale || !IsPowerOfTen(scale) || IsPowerOfTen(between);
    }
}
