using System.Text.Json;
using GridSoc.Engine;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting;

namespace GridSoc.Tests.Fixtures;

/// <summary>
/// A test with a folder and a synthetic run in it. Unless changed, the run is the check cell everywhere, all upland, on
/// 4 × 4 equal-area cells of 100 ha whose south-west corner is at 0, 0.
/// </summary>
public abstract class TinyRun : IDisposable
{
    protected const string EqualArea = "EPSG:6933";

    protected TinyRun() => Raster("soc.tif", (_, _) => 10);

    protected string Folder { get; } = Directory.CreateTempSubdirectory("gridsoc-test-").FullName;

    protected Dictionary<string, string> Inputs { get; } =
        new()
        {
            ["temperature"] = "value = 12.4, unit = 'degC'",
            ["precipitation"] = "value = 750, unit = 'mm'",
            ["clay"] = "value = 23.2, unit = '%'",
            ["ph"] = "value = 6.6",
            ["soc"] = "path = 'soc.tif', unit = 'g/kg'",
            ["upland"] = "value = 1, unit = 'fraction'",
        };

    /// <summary>Further sections of the run file.</summary>
    protected string More { get; set; } = "";

    protected string Model { get; set; }

    protected string Output { get; set; } = "overviews = false\nreport = false";

    protected string RunText =>
        (Model is null ? "" : $"[model]\nname = '{Model}'\n")
        + $"[inputs]\n{string.Concat(Inputs.Select(input => $"{input.Key} = {{ {input.Value} }}\n"))}[output]\n"
        + $"{Output}\n{More}\n";

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static Grid Cells(
        int width = 4,
        int height = 4,
        double size = 1000,
        double west = 0,
        double? north = null,
        string crs = EqualArea
    ) => new(Crs.Parse(crs), west, north ?? height * size, size, size, width, height);

    protected static double[][] Box(double west, double south, double east, double north) =>
        [
            [west, south],
            [east, south],
            [east, north],
            [west, north],
            [west, south],
        ];

    protected static object Polygon(params double[][][] rings) => new { type = "Polygon", coordinates = rings };

    protected string At(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }

    /// <summary>A Float32 GeoTIFF with nodata −9999, from a function of column and row.</summary>
    internal void Raster(string name, Func<int, int, double> value, Grid grid = null)
    {
        grid ??= Cells();
        Directory.CreateDirectory(Path.GetDirectoryName(At(name)));
        using var writer = new MapWriter(At(name), grid, new("deflate"), "synthetic", "");
        float[] cells = new float[writer.Block * writer.Block];
        foreach (Window block in grid.All.Split(writer.Block))
        {
            for (int i = 0; i < block.Cells; i++)
                cells[i / block.Width * writer.Block + i % block.Width] = (float)value(
                    block.X + i % block.Width,
                    block.Y + i / block.Width
                );
            writer.Write(block, cells);
        }
        writer.Finish(default);
    }

    /// <summary>Writes an input as a raster, and names it in the run file.</summary>
    internal void Layer(string key, string keys, Func<int, int, double> value, Grid grid = null)
    {
        Raster($"{key}.tif", value, grid);
        Inputs[key] = $"path = '{key}.tif'{(keys == "" ? "" : ", ")}{keys}";
    }

    protected void Regions(string crs, params (object Name, object Geometry)[] features)
    {
        Write(
            "regions.geojson",
            JsonSerializer.Serialize(
                new
                {
                    type = "FeatureCollection",
                    crs = new { type = "name", properties = new { name = crs } },
                    features = features.Select(f => new
                    {
                        type = "Feature",
                        properties = new { name = f.Name },
                        geometry = f.Geometry,
                    }),
                }
            )
        );
        More = "[regions]\npath = 'regions.geojson'\nname = 'name'\n";
    }

    protected void WestAndEast(string west = "West", string east = "East") =>
        Regions(EqualArea, (west, Polygon(Box(0, 0, 2000, 4000))), (east, Polygon(Box(2000, 0, 4000, 4000))));

    protected RunResult Run(RunOptions options = null) =>
        GridSocRun.Execute(
            Write("run.toml", RunText),
            (options ?? new() { Overwrite = true }) with
            {
                OutputFolder = options?.OutputFolder ?? At("out"),
            }
        );

    protected void Refused(params string[] words)
    {
        if (Directory.Exists(At("out")))
            Directory.Delete(At("out"), recursive: true);
        Refuses(() => Run(), words);
        Assert.False(Directory.Exists(At("out")));
    }

    internal CommandOutcome Sh(string command)
    {
        if (command.Contains("run.toml", StringComparison.Ordinal))
            Write("run.toml", RunText);
        return Shell.Run(Folder, command);
    }

    protected string Do(string command) => Sh(command).Succeeded().Output;

    /// <summary>A map's cells row by row, with NaN for nodata.</summary>
    protected float[] Map(string name, string folder = "out") => ReadRaster($"{folder}/maps/{name}.tif");

    protected float[] ReadRaster(string name)
    {
        using RasterFile file = RasterFile.Open(At(name));
        var reader = new SingleBandReader(file, file.Bands[0]);
        float[] cells = new float[file.Grid.All.Cells];
        reader.Read(file.Grid.All, cells, file.Grid.Width);
        return cells;
    }

    /// <summary>
    /// Makes the carbon input a stock, so that the map of existing carbon shows the layer as it was read and resampled.
    /// </summary>
    protected float[] AsStock(string keys)
    {
        Inputs.Remove("soc");
        Inputs["soc_stock"] = keys + ", unit = 't/ha'";
        Run();
        return Map("existing_upland");
    }

    protected Dictionary<string, string>[] Table(string name) => Shell.Csv(File.ReadAllText(At(name)));
}
