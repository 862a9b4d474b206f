using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Contract;
using GridSoc.Science.Numerics;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Kernels;

/// <summary>
/// Monte Carlo on a batch: each draw shifts the inputs by correlated errors, evaluates the kernel again, and is added to
/// every zone that the batch touches. One for each thread.
/// </summary>
internal sealed class DrawSums
{
    /// <summary>Another layer or model in a study has other errors, and so other random numbers.</summary>
    private const int StreamsInAVariant = 1000;

    private readonly PackedCells cells;
    private readonly double[] counted;
    private readonly ShiftedRun shifted;
    private readonly MonteCarlo monteCarlo;
    private readonly int draws;
    private readonly List<DrawnQuantity> quantities = [];

    /// <summary>The zones of the batch come first. The rest are kept for their arrays.</summary>
    private readonly List<(ZoneSums Sums, LandWeights Weights)> zones = [];
    private readonly double[] kept = PackedCells.NewColumn();
    private int zoneCount;

    public DrawSums(
        ResultSchema schema,
        PackedCells cells,
        double[] counted,
        ShiftedRun shifted,
        Func<Quantity, QuantityColumns> centralOf
    )
    {
        this.cells = cells;
        this.counted = counted;
        this.shifted = shifted;
        ErrorSettings errors = schema.Errors.Settings;
        draws = errors.Draws!.Value;
        monteCarlo = new(errors.Seed ?? 0, PackedCells.Capacity);
        foreach (ErrorSource source in errors.Sources.Where(source => source.IsCounted))
            monteCarlo.AddSource(
                source.Correlation ?? SpatialCorrelation.Full,
                source.Stream + StreamsInAVariant * shifted.Text.VariantOf(source),
                shifted.Cells.Deviates(source.Name),
                shifted.InputsOf(source)
            );
        string[] lands = schema.Job.LandsAndAll;
        foreach (Quantity quantity in schema.Drawn)
        {
            SumSlot[]? slots = quantity.Difference is null
                ? [.. lands.Select(land => schema.Slot(SumNames.Draws(land, quantity)))]
                : null;
            double[][]? probability = quantity.HasProbability ? PackedCells.NewColumns(lands.Length) : null;
            quantities.Add(
                new(quantity, centralOf(quantity), new(quantity, shifted.Kernel, shifted.Cells), slots, probability)
            );
        }
    }

    /// <summary>The share of the draws in which each cell is above 0, if <paramref name="name"/> is that of such a map.</summary>
    public double[]? ProbabilityOf(string name, int land) =>
        quantities.Find(drawn => QuantityMaps.ProbabilityOf(drawn.Quantity) == name)?.Probability?[land];

    public void AddZone(ZoneSums sums, double[] hectares)
    {
        if (zoneCount == zones.Count)
            zones.Add((sums, new(cells, counted)));
        zones[zoneCount] = zones[zoneCount] with { Sums = sums };
        zones[zoneCount++].Weights.Set(hectares);
    }

    /// <summary>Makes every draw, and adds it to the zones that were named since the last call.</summary>
    public void Run(Action<Vector256<double>[], long[]> locate, CancellationToken cancel)
    {
        locate(monteCarlo.Cells.Centres, monteCarlo.Cells.Numbers);
        monteCarlo.Cells.Settle(cells.Count);
        double[][] probabilities = [.. quantities.SelectMany(quantity => quantity.Probability ?? [])];
        foreach (double[] shares in probabilities)
            Array.Clear(shares);
        for (int draw = 0; draw < draws; draw++)
        {
            cancel.ThrowIfCancellationRequested();
            monteCarlo.Draw(draw, cells.Padded);
            shifted.Evaluate();
            foreach (DrawnQuantity quantity in quantities)
                Add(quantity, draw);
        }
        foreach (double[] shares in probabilities)
            for (int i = 0; i < cells.Count; i++)
                shares[i] /= draws;
        zoneCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(DrawnQuantity quantity, int draw)
    {
        quantity.Drawn.Update();
        for (int land = 0; land < quantity.Drawn.ByLand.Length; land++)
        {
            double[] values = WithoutGaps(quantity.Drawn.ByLand[land], quantity.Central.ByLand[land]);
            for (int zone = 0; quantity.Slots is not null && zone < zoneCount; zone++)
                zones[zone].Sums.All(quantity.Slots[land])[draw] += zones[zone].Weights.Sum(land, values);
            if (quantity.Probability?[land] is not { } above)
                continue;
            for (int i = 0, end = cells.Padded; i < end; i += Simd.Count)
                (Simd.Load(above, i) + Real.Less(0, Simd.Load(values, i))).Store(above, i);
        }
    }

    /// <summary>A cell that has no result in a draw keeps its central value, so that every draw is of the same land.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] WithoutGaps(double[] drawn, double[] central)
    {
        if (shifted.Kernel.Counted is not { } hasResult)
            return drawn;
        for (int i = 0; i < cells.Count; i++)
            kept[i] = hasResult[i] > 0 ? drawn[i] : central[i];
        return kept;
    }

    private sealed record DrawnQuantity(
        Quantity Quantity,
        QuantityColumns Central,
        QuantityColumns Drawn,
        SumSlot[]? Slots,
        double[][]? Probability
    );
}
