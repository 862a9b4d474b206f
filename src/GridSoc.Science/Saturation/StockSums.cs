using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>One land type's sums, in their order. Upland's and paddy's effects of the coefficients follow all three lands.</summary>
internal enum LandSum
{
    AreaHa,
    MissingAreaHa,
    ExtrapolatedAreaHa,
    FlooredAreaHa,
    AboveSaturationAreaHa,
    PositivePotentialT,
    ExistingT,
    SaturationT,
    PotentialT,
    ExistingTSd,
    SaturationTSd,
    PotentialTSd,
    ExistingTVariance,
    SaturationTVariance,
}

/// <summary>
/// The area-weighted sums of a zone, as a span of <see cref="Length"/> doubles. Every one is additive, so batches,
/// tiles and shards merge by addition.
/// </summary>
internal readonly ref struct StockSums(ReadOnlySpan<double> sums, LandType land)
{
    public const int Length = 3 * PerLand + 2 * Coefficients.Count;

    private const int PerLand = (int)LandSum.SaturationTVariance + 1;

    private readonly ReadOnlySpan<double> own = sums.Slice((int)land * PerLand, PerLand);
    private readonly ReadOnlySpan<double> parameterEffects =
        land == LandType.Cropland
            ? sums[(3 * PerLand)..Length]
            : sums.Slice(3 * PerLand + (int)land * Coefficients.Count, Coefficients.Count);

    public double this[LandSum sum] => own[(int)sum];

    /// <summary>The stock in t, with the standard deviation if errors are fully correlated: Σ w·σ.</summary>
    public Estimate Total(Stock stock) =>
        stock switch
        {
            Stock.Existing => new(this[LandSum.ExistingT], this[LandSum.ExistingTSd]),
            Stock.Saturation => new(this[LandSum.SaturationT], this[LandSum.SaturationTSd]),
            _ => new(this[LandSum.PotentialT], this[LandSum.PotentialTSd]),
        };

    /// <summary>
    /// √Σ (w·σ)² for the errors of single cells. All cells share the coefficients' error, so their part is summed
    /// before squaring.
    /// </summary>
    public double IndependentSd(Stock stock)
    {
        double variance = stock == Stock.Saturation ? 0 : this[LandSum.ExistingTVariance];
        if (stock == Stock.Existing)
            return Math.Sqrt(variance);
        return Math.Sqrt(variance + this[LandSum.SaturationTVariance] + CoefficientVariance);
    }

    /// <summary>Of saturation, from the coefficients' error.</summary>
    public double CoefficientVariance => CoefficientEffects.Sum(effect => effect * effect);

    public double[] CoefficientEffects => parameterEffects.ToArray();

    /// <summary>
    /// Adds an evaluated batch. <paramref name="hectares"/> is cell area × coverage, and 0 in the padding.
    /// </summary>
    public static void Add(Span<double> sums, CellBatch cells, double[] hectares, bool parameterError)
    {
        for (LandType land = LandType.Upland; land <= LandType.Cropland; land++)
        {
            if (cells[land].IsSkipped)
                continue;
            AddLand(sums.Slice((int)land * PerLand, PerLand), cells, cells[land], hectares);
            if (!parameterError || land == LandType.Cropland)
                continue;
            for (int k = 0; k < Coefficients.Count; k++)
                sums[3 * PerLand + (int)land * Coefficients.Count + k] += Weighted(
                    cells,
                    land,
                    cells[land].ParameterEffects[k]
                );
        }
    }

    /// <summary>Σ hectares × share × value over the complete cells, with the hectares of the last <see cref="Add"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Weighted(CellBatch cells, LandType land, double[] values)
    {
        if (cells[land].IsSkipped)
            return 0;
        double[] weights = cells[land].Weight;
        // Two sums, which do not wait for each other.
        Simd first = 0,
            second = 0;
        for (int i = 0, end = cells.Padded; i < end; i += 2 * Simd.Count)
        {
            first += Simd.Load(weights, i) * Simd.Load(values, i);
            second += Simd.Load(weights, i + Simd.Count) * Simd.Load(values, i + Simd.Count);
        }
        return (first + second).Sum();
    }

    /// <summary>The same for the squares of those products.</summary>
    public static double WeightedSquares(CellBatch cells, LandType land, double[] values)
    {
        Simd sum = 0;
        for (int i = 0; i < cells.Padded; i += Simd.Count)
            sum += Square(Simd.Load(cells[land].Weight, i) * Simd.Load(values, i));
        return sum.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLand(Span<double> sums, CellBatch cells, LandResults land, double[] hectares)
    {
        Simd area = 0,
            missing = 0,
            extrapolated = 0,
            floored = 0,
            above = 0,
            positive = 0,
            existingVariance = 0,
            saturationVariance = 0;
        Simd existing = 0,
            saturation = 0,
            potential = 0,
            existingSd = 0,
            saturationSd = 0,
            potentialSd = 0;
        double[] ofExisting = land.Value[(int)Stock.Existing],
            ofSaturation = land.Value[(int)Stock.Saturation],
            ofPotential = land.Value[(int)Stock.Potential],
            sdOfExisting = land.Sd[(int)Stock.Existing],
            sdOfSaturation = land.Sd[(int)Stock.Saturation],
            sdOfPotential = land.Sd[(int)Stock.Potential];
        for (int i = 0, end = cells.Padded; i < end; i += Simd.Count)
        {
            Simd all = Simd.Load(hectares, i) * Simd.Load(land.Share, i),
                w = all * Simd.Load(cells.Complete, i);
            Simd gain = w * Simd.Load(ofPotential, i),
                error = w * Simd.Load(sdOfExisting, i);
            w.Store(land.Weight, i);
            area += w;
            missing += all - w;
            extrapolated = Simd.MultiplyAdd(w, Simd.Load(land.Extrapolated, i), extrapolated);
            floored = Simd.MultiplyAdd(w, Simd.Load(land.Floored, i), floored);
            above += Simd.IfLess(gain, 0, w, 0);
            positive += Max(gain, 0);
            existing = Simd.MultiplyAdd(w, Simd.Load(ofExisting, i), existing);
            saturation = Simd.MultiplyAdd(w, Simd.Load(ofSaturation, i), saturation);
            potential += gain;
            existingSd += error;
            saturationSd = Simd.MultiplyAdd(w, Simd.Load(sdOfSaturation, i), saturationSd);
            potentialSd = Simd.MultiplyAdd(w, Simd.Load(sdOfPotential, i), potentialSd);
            existingVariance = Simd.MultiplyAdd(error, error, existingVariance);
            saturationVariance = Simd.MultiplyAdd(w * w, Simd.Load(land.OwnVariance, i), saturationVariance);
        }

        sums[(int)LandSum.AreaHa] += area.Sum();
        sums[(int)LandSum.MissingAreaHa] += missing.Sum();
        sums[(int)LandSum.ExtrapolatedAreaHa] += extrapolated.Sum();
        sums[(int)LandSum.FlooredAreaHa] += floored.Sum();
        sums[(int)LandSum.AboveSaturationAreaHa] += above.Sum();
        sums[(int)LandSum.PositivePotentialT] += positive.Sum();
        sums[(int)LandSum.ExistingT] += existing.Sum();
        sums[(int)LandSum.SaturationT] += saturation.Sum();
        sums[(int)LandSum.PotentialT] += potential.Sum();
        sums[(int)LandSum.ExistingTSd] += existingSd.Sum();
        sums[(int)LandSum.SaturationTSd] += saturationSd.Sum();
        sums[(int)LandSum.PotentialTSd] += potentialSd.Sum();
        sums[(int)LandSum.ExistingTVariance] += existingVariance.Sum();
        sums[(int)LandSum.SaturationTVariance] += saturationVariance.Sum();
    }
}
