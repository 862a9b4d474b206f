using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.World;

/// <summary>A quantity's mean in each 1° cell, and its extremes in and around the cell. NaN is unknown.</summary>
internal sealed record WorldQuantity(float[] Mean, float[] Low, float[] High);

/// <summary>A coarse map of the world's climate and topsoil, which is built into the program. NOTICE.md credits it.</summary>
internal sealed class WorldMap
{
    private const string Resource = "world.tif";

    private static readonly Lazy<WorldMap> Loaded = new(() => new());

    private readonly Grid grid;
    private readonly Dictionary<string, float[]> bands = [];

    private WorldMap()
    {
        using Stream content = typeof(WorldMap).Assembly.GetManifestResourceStream(Resource)!;
        using var inMemory = new MemoryFile(content, ".tif");
        using RasterFile file = GdalDatasets.Open(Resource, inMemory.Name, null, null);
        grid = file.Grid;
        foreach (BandInfo band in file.Bands)
        {
            bands[band.Description] = new float[grid.All.Cells];
            file.Read(band, Decoding.AsLabelled, grid.All, bands[band.Description], grid.Width);
        }
    }

    public static WorldMap Instance => Loaded.Value;

    public WorldQuantity this[string quantity] =>
        new(bands[quantity], bands[quantity + "_low"], bands[quantity + "_high"]);

    /// <summary>The index of the cell that holds a place in WGS 84; −1 if none does.</summary>
    public int CellAt(double longitude, double latitude)
    {
        (double column, double row) = grid.Cell(longitude, latitude);
        column -= grid.Width * Math.Floor(column / grid.Width);
        return row >= 0 && row < grid.Height && column < grid.Width ? (int)row * grid.Width + (int)column : -1;
    }
}
