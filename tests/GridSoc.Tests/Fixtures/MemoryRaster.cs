using GridSoc.Engine.Inputs;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Fixtures;

/// <summary>A synthetic raster that is never written. Give <see cref="Opener"/> to a run, and it reads these in place of files.</summary>
internal sealed class MemoryRaster : RasterFile
{
    private readonly Func<int, int, int, double> value;

    /// <summary><paramref name="value"/> is given a band from 0, a column and a row. NaN is a gap.</summary>
    public MemoryRaster(string name, Grid grid, int bands, Func<int, int, int, double> value)
        : base(name)
    {
        this.value = value;
        Grid = grid;
        Bands =
        [
            .. Enumerable.Range(1, bands).Select(number => new BandInfo(number, "", "", new(Storage.Float32, []))),
        ];
    }

    public MemoryRaster(string name, Grid grid, Func<int, int, double> value)
        : this(name, grid, 1, (_, x, y) => value(x, y)) { }

    public static RasterOpener Opener(IEnumerable<MemoryRaster> rasters) =>
        (path, _, _) => rasters.Last(raster => raster.Path == System.IO.Path.GetFileName(path));

    public override void Read(BandInfo band, Decoding decoding, Window window, Span<float> target, int stride)
    {
        float[] stored = new float[window.Width];
        for (int y = 0; y < window.Height; y++)
        {
            for (int x = 0; x < window.Width; x++)
                stored[x] = (float)value(band.Number - 1, window.X + x, window.Y + y);
            decoding
                .For(band.Packing)
                .Decode(
                    System.Runtime.InteropServices.MemoryMarshal.AsBytes(stored.AsSpan()),
                    target.Slice(y * stride, window.Width)
                );
        }
    }
}
