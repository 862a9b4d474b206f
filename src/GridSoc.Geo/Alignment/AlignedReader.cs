using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Alignment;

/// <summary>
/// What one thread's <see cref="AlignedReader"/>s share. Tiles are at most <paramref name="side"/> cells wide and high.
/// </summary>
internal sealed class AlignmentScratch(Grid grid, int side, CancellationToken cancel = default)
{
    private readonly Dictionary<Crs, CornerLattice> lattices = [];

    public int Side => side;
    public CancellationToken Cancel => cancel;
    public AreaAccumulator Accumulator { get; } = new();
    public List<Run> Runs { get; } = [];
    public float[] Source => field ??= new float[Warper.ChunkSide * Warper.ChunkSide];

    public CornerLattice Lattice(Crs crs, Window tile)
    {
        if (!lattices.TryGetValue(crs, out CornerLattice? lattice))
            lattices[crs] = lattice = new(grid, crs, side);
        lattice.MoveTo(tile);
        return lattice;
    }
}

/// <summary>
/// Values outside <c>Min</c> to <c>Max</c> are missing before any resampling. For shares, missing is 0.
/// </summary>
internal readonly record struct ValueRule(float Min, float Max, bool MissingIsZero = false)
{
    public float Missing => MissingIsZero ? 0 : float.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(float value) => value >= Min && value <= Max;
}

/// <summary>
/// One thread's view of a layer on the target grid: read directly if the lattices agree, and otherwise warped.
/// </summary>
internal sealed class AlignedReader
{
    private readonly IRasterReader source;
    private readonly Placement placement;
    private readonly ValueRule rule;
    private readonly int side;
    private readonly Warper? warper;
    private readonly ClassVote? vote;

    public AlignedReader(
        IRasterReader source,
        Placement placement,
        Resampling resampling,
        ValueRule rule,
        AlignmentScratch scratch
    )
    {
        (this.source, this.placement, this.rule, side) = (source, placement, rule, scratch.Side);
        if (resampling == Resampling.Majority)
            vote = new(source, placement, scratch);
        else if (placement.Offset is null)
            warper = new Warper(this, placement, resampling, rule, scratch);
    }

    /// <summary>
    /// The impossible values under the wanted cells of the last tile, each weighted by the part of its cell that it
    /// covers.
    /// </summary>
    public MapStatistics Rejected { get; set; }

    /// <summary>
    /// Fills the wanted cells of a tile, whose rows are one side apart. Other cells may hold anything.
    /// </summary>
    public void Read(Window tile, CellMask wanted, float[] values)
    {
        Rejected = default;
        if (vote is not null)
        {
            vote.Read(tile, wanted, values);
            return;
        }
        if (placement.Offset is not (int x, int y))
        {
            warper!.Read(tile, wanted, values);
            return;
        }
        ReadAnywhere(tile with { X = tile.X + x, Y = tile.Y + y }, values, side);
        if (!rule.MissingIsZero)
            Screen(wanted, values);
    }

    /// <summary>The same for another step of a series, straight after the one before it.</summary>
    public void ReadAgain(Window tile, CellMask wanted, float[] values)
    {
        Rejected = default;
        if (warper is null)
            Read(tile, wanted, values);
        else
            warper.ReadAgain(tile, wanted, values);
    }

    /// <summary>
    /// Straight after a series' first step was read: keeps it on the source's own cells, with room for <see cref="KeepStep"/> to add
    /// the others. Null unless those cells are far fewer than the tile's, and every wanted cell can be blended from them.
    /// </summary>
    public SeriesBlend? StartCoarseSeries(int steps) => warper?.StartCoarseSeries(steps);

    public void KeepStep(int step)
    {
        Rejected = default;
        warper!.KeepStep(step);
    }

    /// <summary>Reads a window that may pass the source's edges, or wrap round the globe.</summary>
    public void ReadAnywhere(Window window, Span<float> values, int stride)
    {
        Window all = placement.Source.All;
        if (window.Intersect(all) == window)
        {
            source.Read(window, values, stride);
            return;
        }
        for (int y = 0; y < window.Height; y++)
            values.Slice(y * stride, window.Width).Fill(rule.Missing);
        foreach (int shift in Shifts(window))
        {
            Window part = (window with { X = window.X + shift }).Intersect(all);
            source.Read(part, values[((part.Y - window.Y) * stride + part.X - shift - window.X)..], stride);
        }
    }

    /// <summary>The whole turns, in columns, that bring part of a window onto the source.</summary>
    public IEnumerable<int> Shifts(Window window) =>
        (placement.Repeat == 0 ? [0] : (int[])[-2, 2, -1, 1, 0])
            .Select(turns => turns * placement.Repeat)
            .Where(shift => !(window with { X = window.X + shift }).Intersect(placement.Source.All).IsEmpty);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Screen(CellMask wanted, float[] values)
    {
        for (int word = 0; word < wanted.Words.Length; word++)
        {
            if (wanted.Words[word] == 0)
                continue;
            Vector<int> outside = default;
            for (int i = word * 64; i < word * 64 + 64; i += Vector<float>.Count)
            {
                var v = new Vector<float>(values, i);
                outside |=
                    Vector.LessThan(v, new Vector<float>(rule.Min))
                    | Vector.GreaterThan(v, new Vector<float>(rule.Max));
            }
            if (outside == Vector<int>.Zero)
                continue;
            for (int i = word * 64; i < word * 64 + 64; i++)
            {
                if (!wanted[i] || !(values[i] < rule.Min || values[i] > rule.Max))
                    continue;
                Rejected += MapStatistics.Of(values[i]);
                values[i] = float.NaN;
            }
        }
    }
}
