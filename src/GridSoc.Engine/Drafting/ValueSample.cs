using GridSoc.Engine.Inputs;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;
using GridSoc.Science;

namespace GridSoc.Engine.Drafting;

/// <summary>A look at the values of a layer that is being drafted, as its files' own scales give them.</summary>
/// <param name="Means">From all over the map, in rising order. For a series, each is the mean of its first year.</param>
/// <param name="Least">The lowest value of any step.</param>
/// <param name="Most">The highest.</param>
/// <param name="AreWhole">Whether no step has a fraction.</param>
internal sealed record ValueSample(float[] Means, double Least, double Most, bool AreWhole)
{
    /// <summary>Lower values are fill values that nothing marks.</summary>
    private const float LowestValue = -9000;

    /// <summary>The value of the steps of a year, or of a stock's layers, which add up.</summary>
    public static ValueSample Of(LayerKind kind, LayerPart[] parts, double stepsInAYear)
    {
        int year = (int)Math.Clamp(Math.Round(stepsInAYear), 1, parts.Length),
            taken = Math.Min(year, 2 * Calendars.Months);
        // Periods may lie on different grids, whose cells do not pair.
        LayerPart[] sampled =
        [
            .. Enumerable
                .Range(0, taken)
                .Select(i => parts[i * year / taken])
                .Where(part => part.File.StoredCells == parts[0].File.StoredCells),
        ];
        double weight = 1.0 / sampled.Length;
        if (kind.IsSoil && DepthLayers.Profile(parts) is { } profile)
        {
            bool isStock = kind.Nature == LayerNature.SoilStock;
            sampled =
            [
                .. parts
                    .Zip(profile)
                    .Where(layer => layer.Second.Top < SoilDepth.DefaultCm)
                    .Select(layer => layer.First)
                    .DefaultIfEmpty(parts[0]),
            ];
            weight = isStock ? 1 : 1.0 / sampled.Length;
        }
        float[][] steps =
        [
            .. sampled.Select(part =>
                RasterSample.Of(part.File, part.Band, Decoding.AsLabelled, part.File.StoredCells, taken > 1 ? 4 : 8)
            ),
        ];
        float Mean(int cell) => (float)steps.Sum(step => step[cell] > LowestValue ? weight * step[cell] : double.NaN);
        float[] all = [.. steps.SelectMany(step => step).Where(value => value > LowestValue).DefaultIfEmpty()];
        return new(
            [.. Enumerable.Range(0, steps[0].Length).Select(Mean).Where(float.IsFinite).Order()],
            all.Min(),
            all.Max(),
            all.All(value => value % 1 == 0)
        );
    }
}
