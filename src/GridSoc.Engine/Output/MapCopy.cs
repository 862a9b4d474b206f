using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Output;

/// <summary>Writes maps from cells that can be read, where no kernel computes them. One for each thread.</summary>
/// <remarks>A tile's cells are held block by block, with NaN for nodata.</remarks>
internal sealed class MapCopy(Settings settings)
{
    private readonly Pyramid pyramid = settings.Pyramid;
    private readonly TileEncoder encoder = new(settings.Pyramid, settings.Output.Compression);

    /// <summary>Stores the tiles, and returns the statistics of their values.</summary>
    public static MapStatistics Encode(
        Settings settings,
        IEnumerable<Window> tiles,
        WindowReader read,
        MapSpec map,
        BlockStore store,
        CancellationToken cancel
    )
    {
        var copy = new MapCopy(settings);
        float[] cells = copy.NewTile();
        MapStatistics values = default;
        foreach (Window tile in tiles)
        {
            cancel.ThrowIfCancellationRequested();
            copy.Read(tile, read, cells);
            values += copy.Write(tile, cells, map, store);
        }
        return values;
    }

    public float[] NewTile() => new float[pyramid.Tile * pyramid.Tile];

    /// <summary>A block's cells among its tile's. Its rows are a block's side apart.</summary>
    public Span<float> BlockOf(Window tile, Window block, float[] cells) =>
        cells.AsSpan(
            (block.Y - tile.Y) * pyramid.Tile + (block.X - tile.X) * pyramid.Block,
            pyramid.Block * pyramid.Block
        );

    public void Read(Window tile, WindowReader read, float[] cells)
    {
        Array.Fill(cells, float.NaN);
        foreach (Window block in tile.Split(pyramid.Block))
            read(block, BlockOf(tile, block, cells), pyramid.Block);
    }

    /// <summary>It spoils <paramref name="cells"/>.</summary>
    public MapStatistics Write(Window tile, float[] cells, MapSpec map, BlockStore store)
    {
        int blockCells = pyramid.Block * pyramid.Block;
        MarkNodata(cells);
        return encoder.Write(tile, block => cells.AsSpan(block * blockCells, blockCells), map.IsByte, store);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkNodata(float[] cells)
    {
        foreach (ref Vector<float> values in MemoryMarshal.Cast<float, Vector<float>>(cells.AsSpan()))
            values = Vector.ConditionalSelect(Vector.IsNaN(values), new(MapWriter.Nodata), values);
    }
}
