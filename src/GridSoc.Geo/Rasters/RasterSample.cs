using System.Runtime.InteropServices;

namespace GridSoc.Geo.Rasters;

/// <summary>A quick look at a raster's values, in small windows spread over it.</summary>
internal static class RasterSample
{
    private const int Side = 64;

    /// <summary>
    /// The cells of <paramref name="across"/>² windows of an area, with NaN where there is no value. A small area is
    /// read whole.
    /// </summary>
    public static float[] Of(RasterFile file, BandInfo band, Decoding decoding, Window area, int across = 8)
    {
        const long SmallArea = 1 << 20;
        Window[] windows =
            area.Cells <= SmallArea
                ? [area]
                :
                [
                    .. Enumerable
                        .Range(0, across * across)
                        .Select(i =>
                            area.Intersect(
                                new(
                                    area.X + (int)(area.Width * (i % across + 0.5) / across),
                                    area.Y + (int)(area.Height * (i / across + 0.5) / across),
                                    Side,
                                    Side
                                )
                            )
                        ),
                ];
        float[] cells = new float[windows.Sum(window => window.Cells)];
        int done = 0;
        foreach (Window window in windows)
        {
            file.Read(band, decoding, window, cells.AsSpan(done), window.Width);
            done += (int)window.Cells;
        }
        return cells;
    }

    /// <summary>The codes in a sample, in rising order, with the share of the cells that each has.</summary>
    public static (double Code, double Share)[] Codes(float[] sample)
    {
        Dictionary<float, int> counts = [];
        int valid = 0;
        foreach (float code in sample)
        {
            if (float.IsNaN(code))
                continue;
            CollectionsMarshal.GetValueRefOrAddDefault(counts, code, out _)++;
            valid++;
        }
        return [.. counts.Select(code => ((double)code.Key, (double)code.Value / valid)).Order()];
    }
}
