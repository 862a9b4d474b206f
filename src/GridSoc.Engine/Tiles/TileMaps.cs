using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Jobs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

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

    /// <summary>The blocks that hold cropland, counted from the tile's corner.</summary>
    private readonly List<Window> blocks = [];

    public TileMaps(Plan plan, PackedCells cells, IKernel kernel, MapWriter[] writers)
    {
        side = plan.Side;
        blockSide = plan.Settings.Grid.Block;
        this.cells = cells;
        maps =
        [
            .. plan.Schema.Maps.Select(
                (map, i) => new TileMap(i, kernel.ColumnOf(map), writers[i], new float[side * side])
            ),
        ];
    }

    /// <summary>Starts a tile. Only blocks that hold cropland are filled and written.</summary>
    public void Begin(CellMask cropland)
    {
        blocks.Clear();
        blocks.AddRange(new Window(0, 0, side, side).Split(blockSide).Where(cropland.AnyIn));
        foreach (Window block in blocks)
        {
            foreach (TileMap map in maps)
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

    /// <summary>Encodes and writes the tile. A map that another thread is writing is left for last.</summary>
    public void Write(Window tile, Summary summary)
    {
        var waiting = new Queue<TileMap>(maps);
        int busyInARow = 0;
        while (waiting.TryDequeue(out TileMap? map))
        {
            bool allAreBusy = busyInARow > waiting.Count;
            if (!map.Writer.Gate.TryEnter(allAreBusy ? Timeout.Infinite : 0))
            {
                waiting.Enqueue(map);
                busyInARow++;
                continue;
            }
            try
            {
                summary.Maps[map.Index] = WriteBlocks(map, tile);
            }
            finally
            {
                map.Writer.Gate.Exit();
            }
            busyInARow = 0;
        }
    }

    private MapStatistics WriteBlocks(TileMap map, Window tile)
    {
        MapStatistics all = default;
        foreach (Window block in blocks)
        {
            Span<float> values = CellsOf(map, block);
            var statistics = MapStatistics.Of(values, MapWriter.Nodata);
            all += statistics;
            if (statistics.Count > 0)
                map.Writer.Write(block with { X = tile.X + block.X, Y = tile.Y + block.Y }, values);
        }
        return all;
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

    private sealed record TileMap(int Index, MapColumn Column, MapWriter Writer, float[] Cells);
}
