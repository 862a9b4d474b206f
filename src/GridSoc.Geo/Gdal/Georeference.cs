using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Geo.NetCdf;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Gdal;

/// <summary>Settles where a raster's cells lie.</summary>
internal static class Georeference
{
    private const double ModisRadiusM = 6_371_007.181;

    public static unsafe (Grid Grid, bool SouthUp) Read(
        OpenRaster raster,
        string path,
        Crs? given,
        List<Diagnostic> notes
    )
    {
        double* transform = stackalloc double[6];
        bool found = Native.GDALGetGeoTransform(raster.Dataset, transform) == 0;
        (double west, double cellWidth, double skewX) = (transform[0], transform[1], transform[2]);
        (double top, double skewY, double rowStep) = (transform[3], transform[4], transform[5]);
        if (!found || !(Math.Abs(cellWidth * rowStep - skewX * skewY) > 0))
            throw new InputException(Messages.NoGeotransform(path));

        int width = Native.GDALGetRasterXSize(raster.Dataset),
            height = Native.GDALGetRasterYSize(raster.Dataset);
        Crs crs = ChooseCrs(
            path,
            Crs.Of(Native.GDALGetSpatialRef(raster.Dataset)),
            given,
            HasDegreeAxes(raster),
            notes
        );
        bool southUp = rowStep > 0 && skewX == 0 && skewY == 0;
        double north = southUp ? top + rowStep * height : top;
        return (
            Checked(new(crs, west, north, cellWidth, southUp ? rowStep : -rowStep, width, height, skewX, skewY), path),
            southUp
        );
    }

    public static Crs ChooseCrs(string path, Crs? own, Crs? given, bool hasDegreeAxes, List<Diagnostic> notes)
    {
        if (given is not null)
        {
            if (own is not null && !own.To(given).IsIdentity)
                notes.Add(Messages.CrsReplaced(own.Name));
            return given;
        }
        if (own is not null)
            return IsMislabelledModis(own) ? OnModisSphere(notes) : own;
        if (!hasDegreeAxes)
            throw new InputException(Messages.RasterLacksCrs(path));
        notes.Add(Messages.Wgs84Assumed());
        return Crs.Wgs84;
    }

    public static Grid Checked(Grid grid, string path)
    {
        double pole = grid.Crs.Period / 4 + Math.Min(10, Math.Abs(grid.CellHeight));
        if (!grid.Crs.IsGeographic || Math.Max(-grid.Bounds.South, grid.Bounds.North) <= pole)
            return grid;
        throw new InputException(Messages.BoundsAreNotDegrees(path, grid.Bounds.ToString(), grid.Crs.Name));
    }

    // Earth Engine labels MODIS's sinusoidal grid with the WGS 84 ellipsoid, which moves cells by up to 20 km.
    private static bool IsMislabelledModis(Crs crs) =>
        crs.SemiMajorM != crs.SemiMinorM
        && crs.Name.Contains("MODIS", StringComparison.OrdinalIgnoreCase)
        && crs.Wkt.Contains("METHOD[\"Sinusoidal\"", StringComparison.Ordinal);

    private static Crs OnModisSphere(List<Diagnostic> notes)
    {
        notes.Add(Messages.ModisSphereUsed());
        return Crs.Parse(
            string.Create(CultureInfo.InvariantCulture, $"+proj=sinu +lon_0=0 +R={ModisRadiusM} +units=m")
        );
    }

    private static bool HasDegreeAxes(OpenRaster raster) =>
        raster.Driver == NetCdfFile.Driver
        && Native
            .Texts(Native.GDALGetMetadata(raster.Dataset.Item, null))
            .Any(item => item.StartsWith("lat", StringComparison.OrdinalIgnoreCase) && item.Contains('#'));
}
