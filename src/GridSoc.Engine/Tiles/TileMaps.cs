using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// One tile of every output map, held block after block as the files store them. One for each thread.
/// </summary>
internal sealed class TileMaps
{
    private readonly int side,
        blockSide;
    private readonly PackedCells cells;
    private readonly TileMap[] maps;
    private readonly int[] places = new int[PackedCells.Capacity];
    private readonly float[] narrowed = new float[PackedCells.Capacity];

    private readonly TileEncoder encoder;

    /// <summary>For each block of the tile, whether it holds cropland.</summary>
    private readonly bool[] filled;

    public TileMaps(Plan plan, PackedCells cells, IKernel kernel, List<BlockStore> stores)
    {
        side = plan.Side;
        blockSide = plan.Settings.Grid.Block;
        this.cells = cells;
        encoder = new(MapFiles.PyramidOf(plan.Settings), plan.Settings.Output.Compression);
        filled = new bool[side / blockSide * (side / blockSide)];
        maps =
        [
            .. plan.Schema.Maps.Select(
                (map, i) => new TileMap(i, kernel.ColumnOf(map), map.IsByte, stores[i], new float[side * side])
            ),
        ];
    }

    /// <summary>Starts a tile. Only blocks that hold cropland are filled and written.</summary>
    public void Begin(CellMask cropland)
    {
        foreach ((int i, Window block) in new Window(0, 0, side, side).Split(blockSide).Index())
        {
            filled[i] = cropland.AnyIn(block);
            foreach (TileMap map in filled[i] ? maps : [])
                CellsOf(map, block).Fill(MapWriter.Nodata);
        }
    }

    /// <summary>Puts an evaluated batch in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter()
    {
        ReadOnlySpan<int> at = FindPlaces();
        foreach (TileMap map in maps)
        {
            Narrow(map.Column);
            ReadOnlySpan<float> from = narrowed.AsSpan(0, at.Length);
            float[] tile = map.Cells;
            for (int i = 0; i < at.Length; i++)
                tile[at[i]] = from[i];
        }
    }

    /// <summary>Encodes and stores the tile.</summary>
    public void Write(Window tile, Summary summary)
    {
        foreach (TileMap map in maps)
            summary.Maps[map.Index] = encoder.Write(tile, map.Cells, filled, map.IsFlags, map.Store);
    }

    private Span<float> CellsOf(TileMap map, Window block) =>
        map.Cells.AsSpan(block.Y * side + block.X * blockSide, blockSide * blockSide);

    /// <summary>Where each cell of the batch lies among the blocks. Both sides are powers of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> FindPlaces()
    {
        int sideBits = BitOperations.Log2((uint)side);
        int blockBits = BitOperations.Log2((uint)blockSide);
        int inBlock = blockSide - 1;
        for (int i = 0; i < cells.Count; i++)
        {
            int x = cells.Index[i] & (side - 1);
            int y = cells.Index[i] >> sideBits;
            int blockStart = ((y & ~inBlock) << sideBits) + ((x & ~inBlock) << blockBits);
            places[i] = blockStart + ((y & inBlock) << blockBits) + (x & inBlock);
        }
        return places.AsSpan(0, cells.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(MapColumn column)
    {
        for (int i = 0; i < cells.Count; i += Vector<float>.Count)
            Vector.Narrow(OrNodata(column, i), OrNodata(column, i + Vector<double>.Count)).CopyTo(narrowed, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> OrNodata(MapColumn column, int first)
    {
        var value = new Vector<double>(column.Values, first);
        Vector<long> hasLand = Vector.GreaterThan(new Vector<double>(column.Share, first), Vector<double>.Zero);
        Vector<long> isNumber = Vector.Equals(value, value);
        return Vector.ConditionalSelect(hasLand & isNumber, value, new Vector<double>(MapWriter.Nodata));
    }

    private sealed record TileMap(int Index, MapColumn Column, bool IsFlags, BlockStore Store, float[] Cells);
}
