using GridSoc.Engine.Contract;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Output;

/// <summary>Writes a map from cells that can be read, where no kernel computes them.</summary>
internal static class MapCopy
{
    /// <summary>Stores the tiles, and returns the statistics of their values. <paramref name="read"/> gives NaN for nodata.</summary>
    public static MapStatistics Encode(
        Settings settings,
        IEnumerable<Window> tiles,
        WindowReader read,
        MapSpec map,
        BlockStore store,
        CancellationToken cancel
    )
    {
        Pyramid pyramid = settings.Pyramid;
        var encoder = new TileEncoder(pyramid, settings.Output.Compression);
        float[] cells = new float[pyramid.Tile * pyramid.Tile];
        int blockCells = pyramid.Block * pyramid.Block;
        MapStatistics values = default;
        foreach (Window tile in tiles)
        {
            cancel.ThrowIfCancellationRequested();
            Array.Fill(cells, float.NaN);
            foreach (Window block in tile.Split(pyramid.Block))
                read(
                    block,
                    cells.AsSpan((block.Y - tile.Y) * pyramid.Tile + (block.X - tile.X) * pyramid.Block),
                    pyramid.Block
                );
            cells.AsSpan().Replace(float.NaN, MapWriter.Nodata);
            values += encoder.Write(tile, block => cells.AsSpan(block * blockCells, blockCells), map.IsByte, store);
        }
        return values;
    }
}
