namespace GridSoc.Geo.Rasters;

/// <summary>One band, read with the file's own nodata, scale and offset.</summary>
internal sealed class SingleBandReader(RasterFile file, BandInfo band) : IRasterReader
{
    public void Read(Window window, Span<float> target, int stride)
    {
        if (file.Uneven is { } axes)
            axes.Read(ReadStored, Remapping.Interpolate, new(float.MinValue, float.MaxValue), window, target, stride);
        else
            ReadStored(window, target, stride);
    }

    private void ReadStored(Window window, Span<float> target, int stride) =>
        file.Read(band, Decoding.AsLabelled, window, target, stride);
}
