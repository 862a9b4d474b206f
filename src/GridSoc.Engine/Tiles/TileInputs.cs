using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>Every layer's values on one tile, with rows one side apart. One for each thread.</summary>
internal sealed class TileInputs
{
    private readonly Plan plan;
    private readonly TileCoverage coverage;
    private readonly LayerReader?[] sources;
    private readonly AlignedReader?[] readers;
    private readonly LandShares land;
    private readonly TileCoverage?[] ownCoverage;
    private readonly GapFiller? filler;
    private readonly MixtureReader? mixtures;
    private readonly bool hasSeveralShares;

    public TileInputs(Plan plan, TileCoverage coverage, AlignmentScratch scratch)
    {
        this.plan = plan;
        this.coverage = coverage;
        int cells = plan.Side * plan.Side;
        JobType job = plan.File.JobType;
        Shares = [.. job.Lands.Select(_ => new float[cells])];
        land = new(Shares, firstHoldsAll: plan.Layers.Any(layer => layer.Spec.Land == job.AllLand));
        hasSeveralShares = plan.Layers.Count(layer => layer.Spec.Role == LayerRole.Share) > 1;
        Cropland = new(plan.Side);
        AreaHa = plan.Areas.ConstantHa is null ? new double[cells] : null;

        sources = [.. plan.Layers.Select(layer => layer.Grid is null ? null : new LayerReader(layer, scratch.Cancel))];
        readers =
        [
            .. plan.Layers.Zip(sources, (layer, source) =>
                source is null
                    ? null
                    : new AlignedReader(source, layer.Placement!, layer.Resampling, layer.Rule, scratch)
            ),
        ];
        Values = [.. plan.Layers.Select(NewTiles)];
        Coarse = new SeriesBlend?[plan.Layers.Length];
        ownCoverage =
        [
            .. plan.Layers.Select(layer =>
                layer.OwnRegions is { } own
                    ? new TileCoverage(plan, scratch.Accumulator, [.. own.Select(region => region.Outline)])
                    : null
            ),
        ];
        Layer? finer = Array.Find(plan.Layers, layer =>
            layer is { Spec.KeepsAreas: true, Placement.Default: Resampling.Mean }
        );
        mixtures = finer is null ? null : new(finer, plan, scratch.Cancel);
        if (job.LandInputs.Length == 0)
            Array.Fill(Shares[0], 1);
        filler = plan.Settings.Fills ? new(plan, ReadStep) : null;
    }

    /// <summary>By land class: its share of each cell.</summary>
    public float[][] Shares { get; }

    /// <summary>The cells that hold cropland and touch a region. Other layers are valid only there.</summary>
    public CellMask Cropland { get; }

    /// <summary>Null if every cell has the same area.</summary>
    public double[]? AreaHa { get; }

    /// <summary>By layer, then by time step; null for a layer that is a single value.</summary>
    public float[][]?[] Values { get; }

    /// <summary>By layer: a series that stays on its own coarse cells until a batch needs it. <see cref="Values"/> then has only its first step.</summary>
    public SeriesBlend?[] Coarse { get; }

    /// <summary>By cell, as <see cref="PackedCells.Mixtures"/>.</summary>
    public List<ClassShare>[]? Mixtures => mixtures?.ByCell;

    /// <summary>1 where any layer's gap was filled; null in a run that fills none.</summary>
    public float[]? Filled => filler?.Filled;

    public double CellAreaHa(int cell) => AreaHa?[cell] ?? plan.Areas.ConstantHa!.Value;

    public double CroplandHa(int cell) => CellAreaHa(cell) * Shares.Sum(ofLand => ofLand[cell]);

    /// <summary>Reads the shares, and then, unless the tile has no cropland, the rest.</summary>
    public bool Read(Window tile, Summary summary)
    {
        Read(tile, coverage.Touched, shares: true, summary);
        if (hasSeveralShares && land.FindCut() is { } cut)
            CountCut(tile, cut, summary);
        land.Settle(plan.Settings.Threshold);
        FindCropland();
        if (!Cropland.Any)
            return false;
        Read(tile, Cropland, shares: false, summary);
        mixtures?.Read(tile, Cropland);
        filler?.Fill(tile, Cropland, Values);
        foreach ((int i, Layer layer) in plan.Layers.Index().Where(layer => layer.Item.Spec.IsAdjusted))
        foreach (float[] step in Values[i]!)
            summary.Rejected[i] += Adjust(layer, step);
        if (AreaHa is not null)
            plan.Areas.Fill(tile, AreaHa, plan.Side);
        return true;
    }

    /// <summary>Also in cells that end up with no cropland, which no kernel sees.</summary>
    private void CountCut(Window tile, float[] cut, Summary summary)
    {
        if (AreaHa is not null)
            plan.Areas.Fill(tile, AreaHa, plan.Side);
        summary[Tally.CutHa] += coverage.Sum(cut, AreaHa) * (plan.Areas.ConstantHa ?? 1);
    }

    /// <summary>Applies a layer's factor and amount. Returns the values that this made impossible, which are then missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MapStatistics Adjust(Layer layer, float[] values)
    {
        (float[]? Cells, double Everywhere) Of(LayerSpec? spec, double otherwise) =>
            (
                spec is null ? null : Values[plan.IndexOf(spec)]?[0],
                spec?.Value is { } value ? spec.Convert(value) : otherwise
            );
        (float[]? factors, double factor) = Of(layer.Spec.Multiply, 1);
        (float[]? amounts, double amount) = Of(layer.Spec.Add, 0);
        ValueRule rule = layer.Rule;
        MapStatistics impossible = default;
        for (int word = 0; word < Cropland.Words.Length; word++)
        {
            for (ulong bits = Cropland.Words[word]; bits != 0; bits &= bits - 1)
            {
                int i = 64 * word + BitOperations.TrailingZeroCount(bits);
                float value = (float)(values[i] * (factors?[i] ?? factor) + (amounts?[i] ?? amount));
                bool isAllowed = rule.Allows(value);
                values[i] = isAllowed ? value : float.NaN;
                if (!isAllowed && !float.IsNaN(value))
                    impossible += MapStatistics.Of(value);
            }
        }
        return impossible;
    }

    private float[][]? NewTiles(Layer layer) =>
        layer.Spec switch
        {
            // A layer of all the land is read into the first class.
            { Land: { } name } => [Shares[Math.Max(0, Array.IndexOf(plan.File.JobType.Lands, name))]],
            { Value: not null, IsAdjusted: false } => null,
            _ =>
            [
                .. Enumerable
                    .Range(0, layer.Spec.Months?.Length ?? Math.Max(1, layer.Steps.Length))
                    .Select(step => step > 0 && MayStayCoarse(layer) ? [] : new float[Shares[0].Length]),
            ],
        };

    private void Read(Window tile, CellMask wanted, bool shares, Summary summary)
    {
        foreach ((int i, Layer layer) in plan.Layers.Index())
        {
            if (layer.Spec.Kind.IsShare != shares || Values[i] is not { } steps)
                continue;
            ownCoverage[i]?.MoveTo(tile);
            if (layer.ByRegion is not null)
                (ownCoverage[i] ?? coverage).Spread(layer.ByRegion, steps[0], shares ? 0 : float.NaN);
            for (int step = 0; layer.Spec.Value is not null && step < steps.Length; step++)
                Array.Fill(steps[step], (float)layer.Spec.ValueAt(step));
            if (readers[i] is not { } reader || sources[i] is not { } source)
                continue;
            Coarse[i] = null;
            for (int step = 0; step < steps.Length; step++)
            {
                if (step == 1 && MayStayCoarse(layer))
                    Coarse[i] = reader.StartCoarseSeries(steps.Length);
                if (Coarse[i] is null)
                {
                    if (steps[step].Length == 0)
                        steps[step] = new float[steps[0].Length];
                    ReadStep(i, step, tile, wanted, steps[step]);
                }
                else
                {
                    source.Begin(step);
                    reader.KeepStep(step);
                }
                summary.Values[i] += source.Positive;
                summary.Rejected[i] += shares ? source.Rejected : reader.Rejected;
            }
        }
    }

    /// <summary>Adjusting and filling work on a whole tile.</summary>
    private bool MayStayCoarse(Layer layer) =>
        layer is { Grid: not null, Spec: { IsAdjusted: false, FillKm: null, Fallback: null } }
        && !plan.Layers.Any(other => ReferenceEquals(other.Spec.Fallback, layer.Spec));

    private void ReadStep(int layer, int step, Window tile, CellMask wanted, float[] values)
    {
        sources[layer]!.Begin(step);
        if (step == 0)
            readers[layer]!.Read(tile, wanted, values);
        else
            readers[layer]!.ReadAgain(tile, wanted, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCropland()
    {
        for (int word = 0; word < Cropland.Words.Length; word++)
        {
            ulong bits = 0,
                touched = coverage.Touched.Words[word];
            for (int k = 0; touched != 0 && k < 64; k += Vector<float>.Count)
            {
                Vector<int> hasLand = Vector.GreaterThan(land.Sum(word * 64 + k), Vector<float>.Zero);
                uint lanes =
                    Vector<float>.Count == 4
                        ? hasLand.AsVector128().ExtractMostSignificantBits()
                        : hasLand.AsVector256().ExtractMostSignificantBits();
                bits |= (ulong)lanes << k;
            }
            Cropland.Words[word] = bits & touched;
        }
    }
}
