using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Kernels;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Sums the peak of each short correlation over the near pairs of a tile's cells, by convolution. What is left of the
/// correlation is smooth, so the <see cref="ErrorTree"/> can take it in large blocks. One for each thread.
/// </summary>
/// <param name="grid">The run's.</param>
/// <param name="side">Of its tiles.</param>
/// <param name="summing">It must have short lanes.</param>
/// <param name="effects">By lane of the set.</param>
internal sealed class NearPairs(Grid grid, int side, PairSumming summing, LaneEffects[] effects)
{
    /// <summary>The cells of a patch are taken to have one shape.</summary>
    private const int PatchWidth = 32;

    private const double PatchHeightKm = 32;

    private readonly int patchHeight = 1 << BitOperations.Log2((uint)Math.Clamp(PatchHeightKm / summing.CellKm, 1, 32));

    /// <summary>The tile's entries: a cell, and for each short lane its effect on one land class and on the rest.</summary>
    private readonly List<int> cells = [];

    private readonly List<float> amounts = [];
    private readonly List<Tap> taps = [];
    private CellSize[]? shapes;
    private float[] first = [];
    private float[] rest = [];

    /// <summary>The number of entries so far. A zone's are told by ranges of those numbers.</summary>
    public int Count => cells.Count;

    /// <summary>Enters the batch's cell <paramref name="i"/>, which is <paramref name="cell"/> of the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cell, int i, double hectares)
    {
        cells.Add(cell);
        foreach (int lane in summing.ShortLanes)
        {
            amounts.Add((float)(hectares * effects[lane].First[i]));
            amounts.Add((float)(hectares * effects[lane].Rest[i]));
        }
    }

    public void Clear()
    {
        cells.Clear();
        amounts.Clear();
        shapes = null;
    }

    /// <summary>Adds the near pairs among one zone's entries.</summary>
    public void AddPairs(Window tile, List<Range> entries, ref PairSums sums)
    {
        shapes ??= MeasurePatches(tile);
        Window box = PatchesAround(entries);
        int margin = Math.Min(side, shapes.Max(shape => shape.CellsIn(summing.NearKm)));
        // One margin lies between two rows, and serves both.
        int stride = box.Width + margin;
        int length = (box.Height + margin + 1) * stride;
        if (first.Length < length)
        {
            first = new float[length];
            rest = new float[length];
        }

        foreach ((int number, int lane) in summing.ShortLanes.Index())
        {
            Array.Clear(first, 0, length);
            Array.Clear(rest, 0, length);
            Spread(entries, number, box, stride);
            Products all = default;
            for (int y = 0; y < box.Height; y += patchHeight)
            {
                for (int x = 0; x < box.Width; x += PatchWidth)
                {
                    CellSize shape = shapes[(box.Y + y) / patchHeight * (side / PatchWidth) + (box.X + x) / PatchWidth];
                    all += SumPatch(y * stride + x, stride, margin, shape, lane);
                }
            }
            sums.AddPairs(lane, all.First, all.Rest, all.Between);
        }
    }

    /// <summary>A patch whose middle is off the map takes the shape of the nearest one that is on it.</summary>
    private CellSize[] MeasurePatches(Window tile)
    {
        (int Column, int Row)[] middles =
        [
            .. from y in Enumerable.Range(0, side / patchHeight)
            from x in Enumerable.Range(0, side / PatchWidth)
            select (
                Math.Min(tile.X + x * PatchWidth + PatchWidth / 2, tile.Right - 1),
                Math.Min(tile.Y + y * patchHeight + patchHeight / 2, tile.Bottom - 1)
            ),
        ];
        CellSize[] measured = CellPlaces.SizesOf(grid, middles);
        bool IsOnMap(int patch) => Math.Max(measured[patch].WidthKm, measured[patch].HeightKm) < double.MaxValue;
        int[] onMap = [.. Enumerable.Range(0, measured.Length).Where(IsOnMap)];
        if (onMap.Length == 0)
            return [.. measured.Select(_ => new CellSize(summing.CellKm, summing.CellKm, 0))];

        int Apart(int a, int b) =>
            Math.Abs(middles[a].Column - middles[b].Column) + Math.Abs(middles[a].Row - middles[b].Row);
        int Nearest(int patch) => IsOnMap(patch) ? patch : onMap.MinBy(other => Apart(patch, other));
        return [.. measured.Select((_, patch) => measured[Nearest(patch)])];
    }

    /// <summary>The box of whole patches that holds the entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Window PatchesAround(List<Range> entries)
    {
        int sideBits = BitOperations.Log2((uint)side);
        int left = side;
        int top = side;
        int right = 0;
        int bottom = 0;
        foreach (Range range in entries)
        {
            foreach (int cell in CollectionsMarshal.AsSpan(cells)[range])
            {
                left = Math.Min(left, cell & (side - 1));
                right = Math.Max(right, cell & (side - 1));
                top = Math.Min(top, cell >> sideBits);
                bottom = Math.Max(bottom, cell >> sideBits);
            }
        }
        left -= left % PatchWidth;
        top -= top % patchHeight;
        int across = (right - left) / PatchWidth + 1;
        int down = (bottom - top) / patchHeight + 1;
        return new(left, top, across * PatchWidth, down * patchHeight);
    }

    /// <summary>Lays the entries of the short lane with this <paramref name="number"/> out in rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(List<Range> entries, int number, Window box, int stride)
    {
        int sideBits = BitOperations.Log2((uint)side);
        int lanes = summing.ShortLanes.Length;
        ReadOnlySpan<int> entered = CollectionsMarshal.AsSpan(cells);
        ReadOnlySpan<float> values = CollectionsMarshal.AsSpan(amounts);
        foreach (Range range in entries)
        {
            for (int entry = range.Start.Value; entry < range.End.Value; entry++)
            {
                int cell = entered[entry];
                int at = ((cell >> sideBits) - box.Y) * stride + (cell & (side - 1)) - box.X;
                first[at] += values[2 * (entry * lanes + number)];
                rest[at] += values[2 * (entry * lanes + number) + 1];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Products SumPatch(int corner, int stride, int margin, CellSize shape, int lane)
    {
        bool HasAny(float[] values, int at) => values.AsSpan(at, PatchWidth).ContainsAnyExcept(0);

        Products all = default;
        taps.Clear();
        for (int at = corner; at < corner + patchHeight * stride; at += stride)
        {
            if (!HasAny(first, at) && !HasAny(rest, at))
                continue;
            if (taps.Count == 0)
                ListTaps(shape, lane, stride, margin);
            for (int x = 0; x < PatchWidth; x += 4 * Vector<float>.Count)
                all += SumFourVectors(at + x);
        }
        return all;
    }

    /// <summary>Each pair is met once: from its cell that comes first, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListTaps(CellSize shape, int lane, int stride, int margin)
    {
        double nearKm2 = summing.NearKm * summing.NearKm;
        for (int down = 0; down <= margin && down * shape.HeightKm < summing.NearKm; down++)
        {
            double downKm2 = down * shape.HeightKm * down * shape.HeightKm;
            double middle = -shape.Shear * down;
            double halfWidth = Math.Sqrt(nearKm2 - downKm2) / shape.WidthKm;
            int from = down == 0 ? 1 : (int)Math.Max(Math.Ceiling(middle - halfWidth), -margin);
            int to = (int)Math.Min(Math.Floor(middle + halfWidth), margin);
            for (int across = from; across <= to; across++)
            {
                double acrossKm = (across - middle) * shape.WidthKm;
                double peak = summing.PeakAt(downKm2 + acrossKm * acrossKm)[lane];
                taps.Add(new(down * stride + across, (float)peak));
            }
        }
    }

    /// <summary>Eight sums at once keep the processor busy. The margins keep every tap inside the arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Products SumFourVectors(int at)
    {
        nuint width = (nuint)Vector<float>.Count;
        Vector<float> first0 = default,
            first1 = default,
            first2 = default,
            first3 = default,
            rest0 = default,
            rest1 = default,
            rest2 = default,
            rest3 = default;
        foreach (Tap tap in CollectionsMarshal.AsSpan(taps))
        {
            var weight = new Vector<float>(tap.Weight);
            ref float ofFirst = ref first[at + tap.Offset];
            ref float ofRest = ref rest[at + tap.Offset];
            first0 += weight * Vector.LoadUnsafe(ref ofFirst);
            first1 += weight * Vector.LoadUnsafe(ref ofFirst, width);
            first2 += weight * Vector.LoadUnsafe(ref ofFirst, 2 * width);
            first3 += weight * Vector.LoadUnsafe(ref ofFirst, 3 * width);
            rest0 += weight * Vector.LoadUnsafe(ref ofRest);
            rest1 += weight * Vector.LoadUnsafe(ref ofRest, width);
            rest2 += weight * Vector.LoadUnsafe(ref ofRest, 2 * width);
            rest3 += weight * Vector.LoadUnsafe(ref ofRest, 3 * width);
        }
        return TimesOwn(at, first0, rest0)
            + TimesOwn(at + (int)width, first1, rest1)
            + TimesOwn(at + 2 * (int)width, first2, rest2)
            + TimesOwn(at + 3 * (int)width, first3, rest3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Products TimesOwn(int at, Vector<float> nearFirst, Vector<float> nearRest)
    {
        var ownFirst = new Vector<float>(first, at);
        var ownRest = new Vector<float>(rest, at);
        return new(
            Vector.Dot(ownFirst, nearFirst),
            Vector.Dot(ownRest, nearRest),
            Vector.Sum(ownFirst * nearRest + ownRest * nearFirst)
        );
    }

    /// <summary>A neighbour's place in the rows, counted from the cell, and the peak at its distance.</summary>
    private readonly record struct Tap(int Offset, float Weight);

    /// <summary>As <see cref="PairSums"/>, for one lane, with each pair taken once.</summary>
    private readonly record struct Products(double First, double Rest, double Between)
    {
        public static Products operator +(Products a, Products b) =>
            new(a.First + b.First, a.Rest + b.Rest, a.Between + b.Between);
    }
}
