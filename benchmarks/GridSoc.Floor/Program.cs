using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Floor;

/// <summary>
/// GridSoc.Floor INPUTS PLAIN OUT: the least that the benchmark's job can cost through GDAL. It decodes the input blocks that a run
/// needs and encodes the maps, and computes nothing: the maps' values come from sparse, uncompressed copies in PLAIN.
/// </summary>
internal static class Program
{
    private const int Tile = 512, Block = MapWriter.UsualBlock;

    private static readonly string[] Shares = ["upland", "paddy"], Drivers = ["temperature", "precipitation", "clay", "ph", "soc"];
    private static readonly string[] Maps = ["existing_cropland", "saturation_cropland", "potential_cropland", "potential_cropland_sd"];

    private static void Main(string[] args)
    {
        using var first = RasterFile.Open(Path.Combine(args[0], "upland.tif"));
        MapWriter[] writers = [.. Maps.Select(name => new MapWriter(Path.Combine(args[2], name + ".tif"), first.Grid, new("deflate"), name, ""))];
        Window[] tiles = [.. first.Grid.All.Split(Tile)];
        int next = -1;
        Parallel.For(0, Environment.ProcessorCount, thread =>
        {
            DatasetHandle[] shares = Open(args[0], Shares), drivers = Open(args[0], Drivers), plain = Open(args[1], Maps);
            float[] buffer = new float[Tile * Tile];
            for (int job; (job = Interlocked.Increment(ref next)) < tiles.Length;)
            {
                Window[] blocks = [.. tiles[job].Split(Block).Where(block => IsStored(plain[0], block))];
                foreach (DatasetHandle input in blocks.Length == 0 ? shares : [.. shares, .. drivers]) Read(input, tiles[job], Tile, buffer);
                foreach (Window block in blocks)
                {
                    // Threads start on different maps, so that they seldom wait for one.
                    foreach (int map in Enumerable.Range(2 * thread, Maps.Length).Select(k => k % Maps.Length))
                    {
                        Read(plain[map], block, Block, buffer);
                        lock (writers[map].Gate) writers[map].Write(block, buffer);
                    }
                }
            }
            foreach (DatasetHandle dataset in (DatasetHandle[])[.. shares, .. drivers, .. plain]) dataset.Dispose();
        });
        Parallel.ForEach(writers, writer => writer.Finish(default));
    }

    private static DatasetHandle[] Open(string folder, string[] names) =>
        [.. names.Select(name => Path.Combine(folder, name + ".tif")).Select(path => GdalFiles.Open(path, path, raster: true))];

    private static bool IsStored(DatasetHandle dataset, Window block) =>
        Native.GDALGetMetadataItem(Native.GDALGetRasterBand(dataset, 1), $"BLOCK_OFFSET_{block.X / Block}_{block.Y / Block}", "TIFF") != 0;

    private static unsafe void Read(DatasetHandle dataset, Window at, int side, float[] buffer)
    {
        fixed (float* cells = buffer)
            if (Native.GDALReadBlock(Native.GDALGetRasterBand(dataset, 1), at.X / side, at.Y / side, cells) != 0) throw new IOException($"The block {at} could not be read.");
    }
}
