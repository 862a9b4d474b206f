using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Floor;

/// <summary>
/// GridSoc.Floor INPUTS PLAIN OUT: the least that the benchmark's job can cost with GridSoc's own reader and writer. It
/// decodes the input blocks that a run needs and encodes the maps, whose values come from sparse, uncompressed copies
/// in PLAIN.
/// </summary>
internal static class Program
{
    private const int Shares = 2,
        Tile = 512,
        Block = MapWriter.SmallBlock;

    private static readonly string[] Inputs = ["upland", "paddy", "temperature", "precipitation", "clay", "ph", "soc"];
    private static readonly string[] Maps =
    [
        "existing_cropland",
        "saturation_cropland",
        "potential_cropland",
        "potential_cropland_sd",
    ];

    private static void Main(string[] args)
    {
        GdalRaster[] inputs =
        [
            .. Inputs.Select(name => (GdalRaster)RasterFile.Open(Path.Combine(args[0], name + ".tif"))),
        ];
        RasterFile first = inputs[0];
        MapWriter[] writers =
        [
            .. Maps.Select(name => new MapWriter(
                Path.Combine(args[2], name + ".tif"),
                first.Grid,
                new("deflate", Block: Block),
                name,
                ""
            )),
        ];
        Window[] tiles = [.. first.Grid.All.Split(Tile)];
        int next = -1;
        Parallel.For(0, Environment.ProcessorCount, thread =>
        {
            OpenRaster[] handles = [.. inputs.Select(input => new OpenRaster(input.Path, input.Path))];
            DatasetHandle[] plain = Open(args[1], Maps);
            float[] buffer = new float[Block * Block];
            byte[] decoded = new byte[Tile * Tile * sizeof(float)];
            for (int job; (job = Interlocked.Increment(ref next)) < tiles.Length; )
            {
                Window[] blocks = [.. tiles[job].Split(Block).Where(block => IsStored(plain[0], block))];
                for (int i = 0; i < (blocks.Length == 0 ? Shares : inputs.Length); i++)
                {
                    Span<byte> cells = decoded.AsSpan(
                        0,
                        Tile * Tile * Decoder.SizeOf(inputs[i].Bands[0].Packing.Storage)
                    );
                    if (
                        !inputs[i]
                            .Deflated!.TryRead(
                                handles[i],
                                handles[i].Band(1),
                                tiles[job].X / Tile,
                                tiles[job].Y / Tile,
                                cells
                            )
                    )
                        throw new IOException($"{inputs[i].Path} is not as make_inputs.py writes it.");
                }
                foreach (Window block in blocks)
                {
                    // Threads start on different maps, so that they seldom wait for one.
                    foreach (int map in Enumerable.Range(2 * thread, Maps.Length).Select(k => k % Maps.Length))
                    {
                        Read(plain[map], block, buffer);
                        lock (writers[map].Gate)
                            writers[map].Write(block, buffer);
                    }
                }
            }
            foreach (IDisposable dataset in (IDisposable[])[.. handles, .. plain])
                dataset.Dispose();
        });
        Parallel.ForEach(writers, writer => writer.Finish(default));
    }

    private static DatasetHandle[] Open(string folder, string[] names) =>
        [
            .. names
                .Select(name => Path.Combine(folder, name + ".tif"))
                .Select(path => GdalFiles.Open(path, path, raster: true)),
        ];

    private static bool IsStored(DatasetHandle dataset, Window block) =>
        Native.GDALGetMetadataItem(
            Native.GDALGetRasterBand(dataset, 1),
            $"BLOCK_OFFSET_{block.X / Block}_{block.Y / Block}",
            "TIFF"
        ) != 0;

    private static unsafe void Read(DatasetHandle dataset, Window at, float[] buffer)
    {
        fixed (float* cells = buffer)
            if (Native.GDALReadBlock(Native.GDALGetRasterBand(dataset, 1), at.X / Block, at.Y / Block, cells) != 0)
                throw new IOException($"The block {at} could not be read.");
    }
}
