using GridSoc.Engine.Planning;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Shards;

/// <summary>
/// Guesses each tile's work without reading a cell, so that every shard can make the same split at once. A block of a
/// compressed cropland map is the larger, the more cropland it holds.
/// </summary>
internal static class TileWork
{
    private const int PointsAcross = 2;

    /// <summary>All tiles count the same if no cropland layer is a DEFLATE GeoTIFF.</summary>
    public static long[] Estimate(Plan plan, Window[] tiles)
    {
        long[] bytes = new long[tiles.Length];
        foreach (
            GdalRaster raster in plan
                .Layers.Where(layer => layer.Spec.Kind.IsShare)
                .Select(layer => layer.Raster)
                .OfType<GdalRaster>()
                .Distinct()
        )
        {
            const int Points = PointsAcross * PointsAcross;
            double[] x = new double[tiles.Length * Points],
                y = new double[x.Length];
            for (int i = 0; i < x.Length; i++)
            {
                Window tile = tiles[i / Points];
                (x[i], y[i]) = plan.Grid.Point(
                    tile.X + tile.Width * (i % PointsAcross + 0.5) / PointsAcross,
                    tile.Y + tile.Height * (i % Points / PointsAcross + 0.5) / PointsAcross
                );
            }
            plan.Grid.Crs.To(raster.Grid.Crs).Apply(x, y);
            for (int i = 0; i < x.Length; i++)
            {
                (double column, double row) = raster.Grid.Cell(x[i], y[i]);
                if (column >= 0 && column < raster.Grid.Width && row >= 0 && row < raster.Grid.Height)
                    bytes[i / Points] += raster.StoredBytesAt((int)column, (int)row);
            }
        }
        // A tile without cropland still has its cropland layers read.
        long least = 1 + bytes.Sum() / (5L * Math.Max(1, tiles.Length));
        return [.. bytes.Select(own => own + least)];
    }
}
