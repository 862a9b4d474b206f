using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>Finds the raster that is meant in a file which may hold several variables or pages, and opens it.</summary>
internal static class GdalDatasets
{
    public static RasterFile Open(string path, string gdalName, string? variable, Crs? crs)
    {
        string[] inner;
        using (var errors = new GdalErrors())
        {
            var root = new OpenRaster(path, gdalName);
            try
            {
                inner = Subdatasets(root);
                if (ChooseVariable(root, inner, path, variable) is { } chosen)
                {
                    root.Dispose();
                    return OpenOne(path, chosen, new(path, chosen), crs, null);
                }
            }
            catch
            {
                root.Dispose();
                throw;
            }
            bool hasPages = root.Driver == "GTiff" && inner.Length > 1;
            GdalRaster first = OpenOne(path, gdalName, root, crs, null);
            return hasPages ? WithPages(first, inner[1..]) : first;
        }
    }

    public static string[] Variables(string path, string gdalName)
    {
        using var raster = new OpenRaster(path, gdalName);
        int bands = Native.GDALGetRasterCount(raster.Dataset);
        if (bands == 0)
            return [.. Subdatasets(raster).Select(ShortName)];
        return
        [
            .. Enumerable
                .Range(1, bands)
                .Select(raster.Band)
                .Select(BandMetadata.GribElementOf)
                .Where(element => element != "")
                .Distinct(),
        ];
    }

    private static GdalRaster OpenOne(string path, string gdalName, OpenRaster raster, Crs? crs, GdalRaster? firstPage)
    {
        try
        {
            GdalRaster file;
            using (raster.LockIfNeeded())
                file = new GdalRaster(path, gdalName, raster, crs, firstPage);
            file.Notes.AddRange(GdalErrors.WarningsAbout(path));
            HandlePool.Keep(file, raster);
            return file;
        }
        catch
        {
            raster.Dispose();
            throw;
        }
    }

    /// <summary>Pages of the first one's size are further bands. Smaller ones are previews.</summary>
    private static RasterFile WithPages(GdalRaster first, string[] others)
    {
        List<RasterFile> pages = [first];
        foreach (string name in others)
        {
            var page = new OpenRaster(first.Path, name);
            bool sameSize =
                Native.GDALGetRasterXSize(page.Dataset) == first.Grid.Width
                && Native.GDALGetRasterYSize(page.Dataset) == first.Grid.Height;
            if (sameSize)
                pages.Add(OpenOne(first.Path, name, page, null, first));
            else
                page.Dispose();
        }
        return pages.Count == 1 ? first : new PagedRaster(pages);
    }

    private static string[] Subdatasets(OpenRaster raster)
    {
        using (raster.LockIfNeeded())
        {
            List<string> entries = Native.Texts(Native.GDALGetMetadata(raster.Dataset.Item, "SUBDATASETS"));
            return
            [
                .. entries
                    .Where(entry => entry.Contains("_NAME=", StringComparison.Ordinal))
                    .Select(entry => entry.Split('=', 2)[1]),
            ];
        }
    }

    private static string ShortName(string subdataset) =>
        subdataset[(subdataset.LastIndexOf(':') + 1)..].TrimStart('/');

    /// <summary>The subdataset to open; null if the dataset itself has the bands.</summary>
    private static string? ChooseVariable(OpenRaster raster, string[] inner, string path, string? variable)
    {
        if (Native.GDALGetRasterCount(raster.Dataset) == 0)
        {
            if (inner.Length == 0)
                throw new InputException(Messages.NoRaster(path));
            return inner[GdalFiles.ChooseVariable(path, [.. inner.Select(ShortName)], variable)];
        }
        // A GRIB file's variables are among its bands, and a layer chooses from those.
        if (BandMetadata.GribElementOf(raster.Band(1)) != "")
            return null;
        string only = Native.Text(Native.GDALGetMetadataItem(raster.Band(1), "NETCDF_VARNAME", null));
        // A GeoPackage with one raster opens as that raster, and gives its table's name here.
        string table = Native.Text(Native.GDALGetMetadataItem(raster.Dataset.Item, "IDENTIFIER", null));
        if (variable is null || variable == only || variable == table)
            return null;
        throw new InputException(
            only == "" ? Messages.FileHasNoVariables(path, variable) : Messages.VariableUnknown(path, variable, only)
        );
    }
}
