using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>One band, read with the file's own nodata, scale and offset.</summary>
internal sealed class SingleBandReader(RasterFile file, BandInfo band) : IRasterReader
{
    private readonly BandReader reader = new(file);
    private readonly Decoder decoder = new(
        band.Storage,
        band.Nodata is { } nodata ? [nodata] : [],
        band.Scale,
        band.Offset
    );

    public void Read(Window window, Span<float> target, int stride) =>
        reader.Read(band, decoder, window, target, stride);

    public void Dispose() => reader.Dispose();
}
