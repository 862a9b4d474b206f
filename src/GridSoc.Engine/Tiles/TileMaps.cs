using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Kernels;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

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
    private readonly CellPacker packer;

    /// <summary>The maps of one quantity follow each other, with the first land class last but for all the land, because those two often have the same cells.</summary>
    private readonly TileMap[] maps;

    /// <summary>By block: its cells, with their places in the block and among the tile's values.</summary>
    private readonly List<PackedGroup>[] groupsIn;
    private readonly float[] block;
    private readonly TileEncoder encoder;
    private int count;

    public TileMaps(Plan plan, CellPacker packer, SummedKernel kernel, List<BlockStore> stores)
    {
        side = plan.Side;
        blockSide = plan.Settings.Grid.Block;
        this.packer = packer;
        encoder = new(plan.Settings.Pyramid, plan.Settings.Output.Compression);
        block = new float[blockSide * blockSide];
        groupsIn = [.. Enumerable.Range(0, side * side / block.Length).Select(_ => new List<PackedGroup>())];
        maps =
        [
            .. plan
                .Schema.Maps.Select(
                    (map, i) => new TileMap(i, map, kernel.ColumnOf(map), stores[i], new float[side * side + Slack])
                )
                .GroupBy(map => $"{map.Spec.Scenario} {map.Spec.Quantity} {map.Spec.IsSd}")
                .SelectMany(lands =>
                    lands.OrderByDescending(map => Array.IndexOf(plan.File.JobType.Lands, map.Spec.Land))
                ),
        ];
    }

    /// <summary>Keeps an evaluated batch.</summary>
    public void Add()
    {
        NotePlaces();
        foreach (TileMap map in maps)
            map.HasValues |= Narrow(map.Column, map.Values);
        count += packer.Count;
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
        foreach (List<PackedGroup> groups in groupsIn)
            groups.Clear();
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
        foreach (PackedGroup group in packer.Groups)
        {
            int x = group.Cell & (side - 1);
            int y = group.Cell >> sideBits;
            int blockNumber = (y >> blockBits << (sideBits - blockBits)) + (x >> blockBits);
            int place = ((y & inBlock) << blockBits) + (x & inBlock);
            groupsIn[blockNumber].Add(new(place, group.Chosen, count + group.Packed));
        }
    }

    /// <summary>False if the batch has no value for this map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Narrow(MapColumn column, float[] kept)
    {
        int padded = packer.Cells.Padded;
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
        ReadOnlySpan<PackedGroup> groups = CollectionsMarshal.AsSpan(groupsIn[blockNumber]);
        if (groups.IsEmpty)
            return [];
        Span<Vector256<float>> target = MemoryMarshal.Cast<float, Vector256<float>>(block.AsSpan());
        foreach (ref Vector256<float> lanes in target)
            lanes = Vector256.Create(MapWriter.Nodata);
        Vector256<int>[] spreading = PackedGroup.Spreading;
        foreach (ref readonly PackedGroup group in groups)
        {
            ref Vector256<float> neighbours = ref target[group.Cell >> 3];
            neighbours = PackedGroup.Spread(
                Vector256.Create(values, group.Packed),
                spreading[group.Chosen],
                neighbours
            );
        }
        return block;
    }

    private sealed record TileMap(int Index, MapSpec Spec, MapColumn Column, BlockStore Store, float[] Values)
    {
        public bool HasValues { get; set; }
    }
}
