namespace GridSoc.Geo.Gdal;

/// <summary>The folders that came with a GDAL library, as OSGeo4W, QGIS and conda lay them out. Null if there is none.</summary>
internal sealed record GdalFolders(string? Proj, string? Data, string? Drivers)
{
    private static readonly string[] ProjPlaces =
    [
        "maxrev.gdal.core.libshared",
        "../../any/native/maxrev.gdal.core.libshared",
        "../share/proj",
        "../../Resources/proj",
        "../Resources/qgis/proj",
    ];

    private static readonly string[] DataPlaces =
    [
        "../apps/gdal/share/gdal",
        "../share/gdal",
        "../../Resources/gdal",
        "../Resources/qgis/gdal",
    ];

    private static readonly string[] DriverPlaces =
    [
        "../apps/gdal/lib/gdalplugins",
        "gdalplugins",
        "../lib/gdalplugins",
        "../../Resources/gdal/gdalplugins",
    ];

    public static GdalFolders Beside(string libraryFolder)
    {
        string? First(string[] places, string holding = "") =>
            places
                .Select(place => Path.GetFullPath(Path.Combine(libraryFolder, place)))
                .FirstOrDefault(folder => Path.Exists(Path.Combine(folder, holding)));
        return new(First(ProjPlaces, "proj.db"), First(DataPlaces), First(DriverPlaces));
    }
}
