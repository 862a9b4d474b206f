using System.Runtime.InteropServices;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Tiff;

/// <summary>Encodes one tile of a map, with its overviews while it is still in memory. One for each thread.</summary>
internal sealed class TileEncoder
{
    private readonly Pyramid pyramid;
    private readonly BlockEncoder encoder;
    private readonly float[][] overviews;

    /// <summary>The last tile that was written, and where its blocks lie in that.</summary>
    private readonly List<StoredBlock> blocks = [];
    private byte[] bytes;
    private int length;

    public TileEncoder(Pyramid pyramid, string compression)
    {
        this.pyramid = pyramid;
        encoder = new(compression, pyramid.Block);
        overviews =
        [
            .. Enumerable.Range(0, pyramid.LevelsInATile).Select(_ => new float[pyramid.Block * pyramid.Block]),
        ];
        bytes = new byte[2 * encoder.MostBytes];
    }

    /// <summary>Returns the statistics of the tile's values.</summary>
    /// <param name="tile">Its place in the grid.</param>
    /// <param name="cellsOf">The cells of a block, counted row by row in the tile. They may be left out if all are nodata.</param>
    /// <param name="isFlags">Whether the map is stored as bytes.</param>
    /// <param name="store">Takes the blocks that hold a value.</param>
    public MapStatistics Write(Window tile, Func<int, Span<float>> cellsOf, bool isFlags, BlockStore store)
    {
        int side = pyramid.Block,
            across = pyramid.Tile / side,
            top = pyramid.LevelsInATile - 1;
        MapStatistics all = default;
        blocks.Clear();
        length = 0;

        // Returns the block's values, or nothing if it has none. Its column and row are counted in the tile.
        Span<float> Encode(int level, int column, int row)
        {
            Span<float> values = level == 0 ? Cells(row * across + column) : Overview(level, column, row);
            if (values.IsEmpty)
                return [];
            int count = encoder.Encode(values, isFlags, Room());
            Note(level, (tile.X >> level) / side + column, (tile.Y >> level) / side + row, count);
            return values;
        }
        Span<float> Cells(int block)
        {
            Span<float> values = cellsOf(block);
            var statistics = MapStatistics.Of(values, MapWriter.Nodata);
            all += statistics;
            return statistics.Count > 0 ? values : [];
        }
        Span<float> Overview(int level, int column, int row)
        {
            Span<float> values = [];
            for (int child = 0; child < 4; child++)
            {
                Span<float> below = Encode(level - 1, 2 * column + child % 2, 2 * row + child / 2);
                if (below.IsEmpty)
                    continue;
                if (values.IsEmpty)
                    (values = overviews[level]).Fill(MapWriter.Nodata);
                pyramid.Halve(below, isFlags, pyramid.QuarterFor(child % 2, child / 2, values), side);
            }
            return values;
        }

        for (int block = 0, tops = across >> top; block < tops * tops; block++)
        {
            Span<float> values = Encode(top, block % tops, block / tops);
            if (values.IsEmpty || pyramid.Levels == pyramid.LevelsInATile)
                continue;
            pyramid.Halve(values, isFlags, MemoryMarshal.Cast<byte, float>(Room()), side / 2);
            Note(StoredBlock.Remnant, tile.X / pyramid.Tile, tile.Y / pyramid.Tile, side * side / 4 * sizeof(float));
        }
        WriteAgain(store);
        return all;
    }

    /// <summary>Gives the last tile to a store, for a map that has the same cells there.</summary>
    public void WriteAgain(BlockStore store)
    {
        if (length > 0)
            store.Add(bytes.AsSpan(0, length), blocks);
    }

    private Span<byte> Room()
    {
        if (bytes.Length - length < encoder.MostBytes)
            Array.Resize(ref bytes, 2 * bytes.Length);
        return bytes.AsSpan(length);
    }

    private void Note(int level, int column, int row, int count)
    {
        blocks.Add(new(level, column, row, count, length));
        length += count;
    }
}
