using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;
using GridSoc.Science;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// One tile of every output map, held block after block as the files store them. One for each thread.
/// </summary>
internal sealed class TileMaps
{
    private readonly int side,
        blockSide;
    private readonly PackedCells cells;

    /// <summary>The maps of one quantity follow each other, because they often have the same cells.</summary>
    private readonly TileMap[] maps;
    private readonly int[] places = new int[PackedCells.Capacity];
    private readonly float[] narrowed = new float[PackedCells.Capacity + 8];
    private readonly TileEncoder encoder;

    public TileMaps(Plan plan, PackedCells cells, IKernel kernel, List<BlockStore> stores)
    {
        side = plan.Side;
        blockSide = plan.Settings.Grid.Block;
        this.cells = cells;
        encoder = new(MapFiles.PyramidOf(plan.Settings), plan.Settings.Output.Compression);
        int blocks = side / blockSide * (side / blockSide);
        maps =
        [
            .. plan
                .Schema.Maps.Select(
                    (map, i) =>
                        new TileMap(i, map, kernel.ColumnOf(map), stores[i], new float[side * side], new bool[blocks])
                )
                .GroupBy(map => $"{map.Spec.Scenario} {map.Spec.Quantity} {map.Spec.IsSd}")
                .SelectMany(lands => lands.OrderBy(map => map.Spec.Land != LandType.Paddy)),
        ];
    }

    /// <summary>Puts an evaluated batch in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter()
    {
        FindPlaces();
        foreach (TileMap map in maps)
            if (Narrow(map.Column))
                Spread(map);
    }

    /// <summary>Encodes and stores the tile, and makes ready for the next.</summary>
    public void Write(Window tile, Summary summary)
    {
        TileMap? last = null;
        foreach (TileMap map in maps.Where(map => map.Filled.Contains(true)))
        {
            if (last is not null && HaveSameCells(map, last))
            {
                encoder.WriteAgain(map.Store);
                summary.Maps[map.Index] = summary.Maps[last.Index];
                continue;
            }
            summary.Maps[map.Index] = encoder.Write(tile, map.Cells, map.Filled, map.Spec.IsByte, map.Store);
            last = map;
        }
        foreach (TileMap map in maps)
            Array.Clear(map.Filled);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> OrNodata(double[] values, double[] share, int first)
    {
        var value = new Vector<double>(values, first);
        Vector<long> hasLand = Vector.GreaterThan(new Vector<double>(share, first), Vector<double>.Zero);
        Vector<long> isNumber = Vector.Equals(value, value);
        return Vector.ConditionalSelect(hasLand & isNumber, value, new Vector<double>(MapWriter.Nodata));
    }

    private Span<float> CellsOf(TileMap map, int block) =>
        map.Cells.AsSpan(block * blockSide * blockSide, blockSide * blockSide);

    private bool HaveSameCells(TileMap a, TileMap b)
    {
        if (a.Spec.IsByte != b.Spec.IsByte || !a.Filled.AsSpan().SequenceEqual(b.Filled))
            return false;
        for (int block = 0; block < a.Filled.Length; block++)
        {
            Span<byte> first = MemoryMarshal.AsBytes(CellsOf(a, block)),
                second = MemoryMarshal.AsBytes(CellsOf(b, block));
            if (a.Filled[block] && !first.SequenceEqual(second))
                return false;
        }
        return true;
    }

    /// <summary>Where each eight of the batch lies among the blocks. Both sides are powers of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPlaces()
    {
        int sideBits = BitOperations.Log2((uint)side);
        int blockBits = BitOperations.Log2((uint)blockSide);
        int inBlock = blockSide - 1;
        ReadOnlySpan<EightCells> eights = cells.Eights;
        for (int i = 0; i < eights.Length; i++)
        {
            int x = eights[i].Cell & (side - 1);
            int y = eights[i].Cell >> sideBits;
            int blockStart = ((y & ~inBlock) << sideBits) + ((x & ~inBlock) << blockBits);
            places[i] = blockStart + ((y & inBlock) << blockBits) + (x & inBlock);
        }
    }

    /// <summary>False if the batch has no value for this map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Narrow(MapColumn column)
    {
        (double[] values, double[] share) = column;
        float[] target = narrowed;
        Vector<int> allNodata = Vector<int>.AllBitsSet;
        for (int i = 0, end = cells.Count; i < end; i += Vector<float>.Count)
        {
            Vector<float> lanes = Vector.Narrow(
                OrNodata(values, share, i),
                OrNodata(values, share, i + Vector<double>.Count)
            );
            allNodata &= Vector.Equals(lanes, new Vector<float>(MapWriter.Nodata));
            lanes.CopyTo(target, i);
        }
        return allNodata != Vector<int>.AllBitsSet;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(TileMap map)
    {
        int blockBits = 2 * BitOperations.Log2((uint)blockSide);
        ReadOnlySpan<EightCells> eights = cells.Eights;
        ReadOnlySpan<int> at = places.AsSpan(0, eights.Length);
        Vector256<int>[] spreading = EightCells.Spreading;
        float[] from = narrowed,
            tile = map.Cells;
        bool[] filled = map.Filled;
        for (int i = 0; i < eights.Length; i++)
        {
            if (!filled[at[i] >> blockBits])
                StartBlock(map, at[i] >> blockBits);
            EightCells
                .Spread(
                    Vector256.Create(from, eights[i].Packed),
                    spreading[eights[i].Chosen],
                    Vector256.Create(tile, at[i])
                )
                .CopyTo(tile, at[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void StartBlock(TileMap map, int block)
    {
        foreach (ref Vector<float> lanes in MemoryMarshal.Cast<float, Vector<float>>(CellsOf(map, block)))
            lanes = new(MapWriter.Nodata);
        map.Filled[block] = true;
    }

    /// <summary>Only the blocks that are <c>Filled</c> hold this tile's cells.</summary>
    private sealed record TileMap(
        int Index,
        MapSpec Spec,
        MapColumn Column,
        BlockStore Store,
        float[] Cells,
        bool[] Filled
    );
}
