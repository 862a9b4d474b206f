using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Alignment;

/// <summary>
/// Resamples a map of classes to the class of greatest area in each cell; of equal ones, the lowest code. It takes the mean of
/// each class in turn, as 1 where the map has it and 0 where it has another. One for each thread.
/// </summary>
internal sealed class ClassVote : IRasterReader
{
    private const int MostClassesInATile = 2000;

    /// <summary>Shares that differ by less are equal.</summary>
    private const float Rounding = 1e-6f;

    private readonly IRasterReader source;
    private readonly AlignedReader shareReader;
    private readonly HashSet<float> seen = [];
    private readonly float[] shares,
        greatest;

    /// <summary>NaN while the classes are being listed.</summary>
    private float counted;

    public ClassVote(IRasterReader source, Placement placement, AlignmentScratch scratch)
    {
        this.source = source;
        shareReader = new(this, placement, Resampling.Mean, new(0, 1), scratch);
        shares = new float[scratch.Side * scratch.Side];
        greatest = new float[shares.Length];
    }

    /// <summary>As <see cref="AlignedReader.Read"/>.</summary>
    public void Read(Window tile, CellMask wanted, float[] values)
    {
        seen.Clear();
        counted = float.NaN;
        shareReader.Read(tile, wanted, shares);
        Array.Fill(values, float.NaN);
        Array.Clear(greatest);
        foreach (float code in seen.Order())
        {
            counted = code;
            shareReader.Read(tile, wanted, shares);
            for (int i = wanted.Next(0, shares.Length); i < shares.Length; i = wanted.Next(i + 1, shares.Length))
            {
                if (!(shares[i] > greatest[i] + Rounding))
                    continue;
                greatest[i] = shares[i];
                values[i] = code;
            }
        }
    }

    void IRasterReader.Read(Window window, Span<float> target, int stride)
    {
        source.Read(window, target, stride);
        for (int y = 0; y < window.Height; y++)
        {
            foreach (ref float cell in target.Slice(y * stride, window.Width))
            {
                if (float.IsNaN(cell))
                    continue;
                if (float.IsNaN(counted) && seen.Add(cell) && seen.Count > MostClassesInATile)
                    throw new InputException(Messages.TooManyClasses(MostClassesInATile));
                cell = cell == counted ? 1 : 0;
            }
        }
    }
}
