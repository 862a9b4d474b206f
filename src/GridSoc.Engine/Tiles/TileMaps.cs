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
/// One tile of every output map. The values stay packed in the order in which they were computed, and are spread out a
/// block at a time as it is encoded, which keeps that work in the processor's cache. One for each thread.
/// </summary>
internal sealed class TileMaps
{
    /// <summary>Room for a whole vector after the last value.</summary>
    private const int Slack = 8;

    private readonly int side,
        blockSide;
    private readonly PackedCells cells;

    /// <summary>The maps of one quantity follow each other, because they often have the same cells.</summary>
    private readonly TileMap[] maps;

    /// <summary>By block: its cells, with their places in the block and among the tile's values.</summary>
    private readonly List<EightCells>[] eightsIn;
    private readonly float[] block;
    private readonly TileEncoder encoder;
    private int count;

    public TileMaps(Plan plan, PackedCells cells, IKernel kernel, List<BlockStore> stores)
    {
        side = plan.Side;
        blockSide = plan.Settings.Grid.Block;
        this.cells = cells;
        encoder = new(MapFiles.PyramidOf(plan.Settings), plan.Settings.Output.Compression);
        block = new float[blockSide * blockSide];
        eightsIn = [.. Enumerable.Range(0, side * side / block.Length).Select(_ => new List<EightCells>())];
        maps =
        [
            .. plan
                .Schema.Maps.Select(
                    (map, i) => new TileMap(i, map, kernel.ColumnOf(map), stores[i], new float[side * side + Slack])
                )
                .GroupBy(map => $"{map.Spec.Scenario} {map.Spec.Quantity} {map.Spec.IsSd}")
                .SelectMany(lands => lands.OrderBy(map => map.Spec.Land != LandType.Paddy)),
        ];
    }

    /// <summary>Keeps an evaluated batch.</summary>
    public void Add()
    {
        NotePlaces();
        foreach (TileMap map in maps)
            map.HasValues |= Narrow(map.Column, map.Values);
        count += cells.Count;
    }

    /// <summary>Encodes and stores the tile, and makes ready for the next.</summary>
    public void Write(Window tile, Summary summary)
    {
        TileMap? last = null;
        foreach (TileMap map in maps.Where(map => map.HasValues))
        {
            map.HasValues = false;
            if (last is not null && HaveSameCells(map, last))
            {
                encoder.WriteAgain(map.Store);
                summary.Maps[map.Index] = summary.Maps[last.Index];
                continue;
            }
            summary.Maps[map.Index] = encoder.Write(tile, i => Spread(map.Values, i), map.Spec.IsByte, map.Store);
            last = map;
        }
        foreach (List<EightCells> eights in eightsIn)
            eights.Clear();
        count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> OrNodata(Vector<double> value, Vector<double> share)
    {
        Vector<long> hasLand = Vector.GreaterThan(share, Vector<double>.Zero);
        Vector<long> isNumber = Vector.Equals(value, value);
        return Vector.ConditionalSelect(hasLand & isNumber, value, new Vector<double>(MapWriter.Nodata));
    }

    private bool HaveSameCells(TileMap a, TileMap b) =>
        a.Spec.IsByte == b.Spec.IsByte
        && MemoryMarshal
            .AsBytes(a.Values.AsSpan(0, count))
            .SequenceEqual(MemoryMarshal.AsBytes(b.Values.AsSpan(0, count)));

    /// <summary>Both sides are powers of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NotePlaces()
    {
        int sideBits = BitOperations.Log2((uint)side);
        int blockBits = BitOperations.Log2((uint)blockSide);
        int inBlock = blockSide - 1;
        foreach (EightCells eight in cells.Eights)
        {
            int x = eight.Cell & (side - 1);
            int y = eight.Cell >> sideBits;
            int blockNumber = (y >> blockBits << (sideBits - blockBits)) + (x >> blockBits);
            int place = ((y & inBlock) << blockBits) + (x & inBlock);
            eightsIn[blockNumber].Add(new(place, eight.Chosen, count + eight.Packed));
        }
    }

    /// <summary>False if the batch has no value for this map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Narrow(MapColumn column, float[] kept)
    {
        int padded = cells.Padded;
        ReadOnlySpan<Vector<double>> values = MemoryMarshal.Cast<double, Vector<double>>(
                column.Values.AsSpan(0, padded)
            ),
            share = MemoryMarshal.Cast<double, Vector<double>>(column.Share.AsSpan(0, padded));
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(kept.AsSpan(count, padded));
        Vector<int> allNodata = Vector<int>.AllBitsSet;
        for (int i = 0; i < target.Length; i++)
        {
            Vector<float> lanes = Vector.Narrow(
                OrNodata(values[2 * i], share[2 * i]),
                OrNodata(values[2 * i + 1], share[2 * i + 1])
            );
            allNodata &= Vector.Equals(lanes, new Vector<float>(MapWriter.Nodata));
            target[i] = lanes;
        }
        return allNodata != Vector<int>.AllBitsSet;
    }

    /// <summary>A block's cells; none if it holds no cropland.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<float> Spread(float[] values, int blockNumber)
    {
        ReadOnlySpan<EightCells> eights = CollectionsMarshal.AsSpan(eightsIn[blockNumber]);
        if (eights.IsEmpty)
            return [];
        Span<Vector256<float>> target = MemoryMarshal.Cast<float, Vector256<float>>(block.AsSpan());
        foreach (ref Vector256<float> lanes in target)
            lanes = Vector256.Create(MapWriter.Nodata);
        Vector256<int>[] spreading = EightCells.Spreading;
        foreach (ref readonly EightCells eight in eights)
        {
            ref Vector256<float> neighbours = ref target[eight.Cell >> 3];
            neighbours = EightCells.Spread(Vector256.Create(values, eight.Packed), spreading[eight.Chosen], neighbours);
        }
        return block;
    }

    private sealed record TileMap(int Index, MapSpec Spec, MapColumn Column, BlockStore Store, float[] Values)
    {
        public bool HasValues { get; set; }
    }
}
