using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Results;

/// <summary>
/// Judges the values that a pass met under cropland: what refuses the run, and what the user must be told.
/// </summary>
internal sealed class InputChecks
{
    /// <summary>
    /// A layer is refused if this share of its values is impossible; or the lower share, if another unit would fit
    /// them.
    /// </summary>
    private const double RefusedShare = 0.5,
        RefusedShareIfExplained = 0.1;

    private const int FewestToExplain = 20;

    /// <summary>A map of fractions that is read as percentages has nothing above this.</summary>
    private const double FractionsAsPercent = 0.0105;

    /// <summary>Real maps of shares stray this far past 1.</summary>
    private const double FullCell = 1.1;

    private readonly string runFile;
    private readonly Settings settings;
    private readonly Summary summary;
    private readonly Findings findings = new();

    private InputChecks(string runFile, Settings settings, Summary summary)
    {
        this.runFile = runFile;
        this.settings = settings;
        this.summary = summary;
    }

    private double CroplandHa => summary[Tally.CroplandHa];

    public static Findings Of(string runFile, Settings settings, Zone[] zones, Summary summary)
    {
        var checks = new InputChecks(runFile, settings, summary);
        checks.CheckLayers();
        if (!checks.findings.HasProblems)
            checks.CheckCropland();
        if (!checks.findings.HasProblems)
            settings.JobSettings.Check(zones, summary, checks.findings);
        checks.NoteFilling(zones.Length - 1);
        checks.CheckCorrelations();
        return checks.findings;
    }

    private void CheckLayers()
    {
        foreach ((int index, LayerInfo layer) in settings.Layers.Index())
        {
            var place = new Place(runFile) { Key = layer.Name, Source = layer.Source };
            LayerKind? kind = settings.KindToJudge(layer);
            IEnumerable<Diagnostic> found = [];
            if (layer.IsShare)
                found = CheckShare(layer, kind!, index);
            else if (CroplandHa > 0)
                found = CheckValues(layer, kind, index);
            findings.Add(found.Select(diagnostic => diagnostic.At(place)));
        }
    }

    private IEnumerable<Diagnostic> CheckShare(LayerInfo layer, LayerKind kind, int index)
    {
        MapStatistics positive = summary.Values[index];
        MapStatistics rejected = summary.Rejected[index];
        if (rejected.Count > 0)
        {
            Diagnostic found = Messages.SharesAboveLand(rejected.Count, rejected.Max);
            Diagnostic advice = UnitAdvice.ForShares(kind.FindUnit(layer.Unit), rejected);
            yield return rejected.Count > RefusedShareIfExplained * (rejected.Count + positive.Count)
                ? Messages.ManyImpossibleShares(found, advice)
                : Messages.FewImpossibleShares(found, advice);
        }
        else if (positive.Count > 0 && positive.Max <= FractionsAsPercent && layer.Paths.Length > 0)
        {
            yield return Messages.SharesLookLikeFractions(100 * positive.Max);
        }
        else if (positive.Count == 0 && layer.Bands.Length > 0 && !IsPartOfAnother(layer))
        {
            yield return layer.Classes is null ? Messages.ShareIsZero() : ClassesNotFound(layer);
        }
        else if (positive.Max > FullCell)
        {
            yield return Messages.SharesClamped(positive.Max);
        }
    }

    /// <summary>Where one layer lists the classes of all the land, a map need not hold those of each part.</summary>
    private bool IsPartOfAnother(LayerInfo layer) =>
        layer.Classes is { } classes
        && settings.Layers.Any(other =>
            other != layer
            && other.Source == layer.Source
            && other.Classes is { } all
            && classes.All(all.Contains)
            && other.RoleOrLand == settings.JobType.AllLand
        );

    private static Diagnostic ClassesNotFound(LayerInfo layer)
    {
        Diagnostic? table = layer.UnusedAttributes is not { } columns
            ? null
            : Messages.ClassesMayBeAttributes(Messages.Some(columns, 20));
        Diagnostic present = Messages.Some((layer.ClassesSeen ?? []).Select(code => $"{code}"), 45);
        return Messages.NoCellOfClasses(string.Join(", ", layer.Classes!), present, table);
    }

    private IEnumerable<Diagnostic> CheckValues(LayerInfo layer, LayerKind? kind, int index)
    {
        MapStatistics values = summary.Values[index];
        if (summary.Rejected[index].Count > 0)
        {
            Diagnostic impossible = Impossible(layer, kind, values, summary.Rejected[index]);
            yield return impossible;
            if (impossible.Severity == Severity.Error)
                yield break;
        }
        if (values.Count == 0 && layer.Role == LayerRole.Required)
            yield return Messages.NoValueOnCropland();
        if (kind?.HeuristicFor(values) is { } heuristic)
        {
            double mean = summary.WeightedSums[index] == 0 ? values.Mean : summary.MeanOf(index);
            Diagnostic range =
                values.Min == values.Max
                    ? Messages.OneValueSeen(values.Max, layer.OwnUnit)
                    : Messages.RangeSeen(values.Min, values.Max, layer.OwnUnit, mean);
            Diagnostic advice = settings.IsAdjusted(layer)
                ? Messages.AfterAdjustment(heuristic.Advice)
                : heuristic.Advice;
            yield return heuristic.IsCertain ? Messages.WrongUnit(range, advice) : Messages.DoubtfulUnit(range, advice);
        }
        if (SecondOpinion.Of(settings, summary, index)?.Doubt(CroplandHa) is { } doubt)
            yield return doubt;
        if (summary.ZeroHa[index] / CroplandHa is > 0 and double zeros)
        {
            Diagnostic found = Messages.ZerosOnCropland(Messages.Percent(zeros));
            yield return zeros > 0.01 ? found with { Severity = Severity.Alarm } : found;
        }
        double missing = summary.MissingHa[index] / CroplandHa;
        if (layer.Role is not (LayerRole.Required or LayerRole.Fallback or LayerRole.OwnGaps) && missing > 0.001)
            yield return Messages.OptionalLayerHasGaps(
                Messages.Percent(missing),
                settings.DeclarationOf(layer)?.InGaps ?? InGaps(layer.Role)
            );
    }

    private Diagnostic Impossible(LayerInfo layer, LayerKind? kind, MapStatistics values, MapStatistics rejected)
    {
        double share =
            rejected.Count / Math.Min(summary[Tally.Cells] * (layer.Steps ?? 1), rejected.Count + values.Count);
        bool oneValue = rejected.Min == rejected.Max;
        bool likelyFill = oneValue && share < 0.99;
        Diagnostic? rescaling = kind is null || likelyFill ? null : UnitAdvice.Rescaling(layer, kind, rejected, values);
        Diagnostic advice = rescaling ?? (oneValue ? Messages.MayBeFillValue() : Messages.CheckUnitAndNodata());
        if (settings.IsAdjusted(layer))
            advice = Messages.AfterAdjustment(Messages.CheckUnitAndNodata());
        string range = oneValue ? $"{rejected.Max:G5}" : Tr($"{rejected.Min:G5} to {rejected.Max:G5}");
        Diagnostic found = Messages.ImpossibleValues(
            Math.Ceiling(rejected.Count),
            Messages.Percent(share),
            range,
            layer.OwnUnit,
            layer.Possible.ToString()
        );
        bool explained = rescaling is not null && rejected.Count >= FewestToExplain;
        return share > (explained ? RefusedShareIfExplained : RefusedShare)
            ? Messages.ManyImpossibleValues(found, advice)
            : Messages.FewImpossibleValues(found, advice);
    }

    private static Diagnostic InGaps(LayerRole role) =>
        role switch
        {
            LayerRole.EstimatedIfMissing => Messages.GapsAreEstimated(),
            LayerRole.Error => Messages.GapsTakeDefaultError(),
            LayerRole.Parameter => Messages.GapsAreNotProjected(),
            LayerRole.Change => Messages.GapsAreUnchanged(),
            _ => Messages.GapsAreZero(),
        };

    private void CheckCropland()
    {
        double incompleteHa = summary[Tally.IncompleteHa];
        if (CroplandHa == 0)
        {
            Diagnostic? where = settings.Regions is null ? null : Messages.InsideRegions();
            Diagnostic? threshold = settings.Threshold is null ? null : Messages.AndThreshold();
            findings.Add(Messages.NoCropland(where, threshold).At(new(runFile)));
        }
        else if (incompleteHa >= CroplandHa * (1 - 1e-12))
        {
            findings.Add(Messages.NoCompleteCell().At(new(runFile)));
        }
        else if (incompleteHa > 0)
        {
            Diagnostic causes = Messages.Joined(
                settings
                    .Layers.Zip(summary.MissingHa)
                    .Where(layer => layer.First.Role == LayerRole.Required && layer.Second > 0)
                    .Select(layer =>
                        Messages.LayerAndShare(layer.First.Name, Messages.Percent(layer.Second / CroplandHa))
                    )
            );
            findings.Add(
                Messages.CroplandLacksInput(incompleteHa, Messages.Percent(incompleteHa / CroplandHa), causes)
            );
        }
        if (summary[Tally.CutHa] is double cutHa && cutHa > 0.001 * CroplandHa)
            findings.Add(settings.JobType.LandCut(cutHa));
        if (summary[Tally.TextureOverWholeHa] / CroplandHa is > 0.001 and double share)
        {
            Diagnostic found = Messages.TextureOverWhole(Messages.Percent(share));
            findings.Add(share > 0.1 ? found with { Severity = Severity.Alarm } : found);
        }
        if (summary[Tally.OverlapHa] is > 0 and double hectares)
            findings.Add(Messages.RegionsOverlap(hectares));
    }

    private void NoteFilling(int totalZone)
    {
        if (
            !settings.Fills
            || summary.SumsOf(totalZone)[SumNames.Filled(settings.JobType.AllLand)] is not (> 0 and double hectares)
        )
            return;
        IEnumerable<string> layers = settings
            .Layers.Where(layer => layer.Fills)
            .Select(layer => layer.Kind!)
            .Distinct();
        findings.Add(Messages.GapsFilled(hectares, Messages.Percent(hectares / CroplandHa), Messages.Some(layers)));
    }

    private void CheckCorrelations()
    {
        ErrorPlan errors = summary.Schema.Errors;
        string[] unstated =
        [
            .. errors
                .Terms.Select(term => term.Source)
                .Where(source => source is { Correlation: null, IsCounted: true })
                .Select(source => source.Name)
                .Distinct(),
        ];
        if (unstated.Length > 0 && (errors.IsCorrelated || errors.Settings.Draws is not null))
            findings.Add(Messages.CorrelationUnstated(Messages.Some(unstated, 12)));
    }
}
