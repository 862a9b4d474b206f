using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>The pages of a TIFF, as the bands of one raster.</summary>
internal sealed class PagedRaster : RasterFile
{
    private readonly (RasterFile Page, BandInfo Band)[] parts;

    public PagedRaster(List<RasterFile> pages)
        : base(pages[0].Path)
    {
        parts = [.. pages.SelectMany(page => page.Bands.Select(band => (page, band)))];
        Files = pages[0].Files;
        Description = pages[0].Description;
        Grid = pages[0].Grid;
        Bands = [.. parts.Select((part, i) => part.Band with { Number = i + 1 })];
        Notes.AddRange(pages[0].Notes);
    }

    public override void Read(BandInfo band, Decoding decoding, Window window, Span<float> target, int stride)
    {
        (RasterFile page, BandInfo own) = parts[band.Number - 1];
        page.Read(own, decoding, window, target, stride);
    }

    public override long CacheBytes(double rows) => parts[0].Page.CacheBytes(rows);

    public override void Dispose()
    {
        foreach ((RasterFile page, _) in parts)
            page.Dispose();
        base.Dispose();
    }
}
