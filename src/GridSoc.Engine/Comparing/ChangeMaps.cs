using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Results;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Comparing;

/// <summary>The GeoTIFFs of the second run less the first, on the first's grid, where both have a result.</summary>
internal static class ChangeMaps
{
    public static MapSpec Of(Quantity quantity, string land)
    {
        // Not every GIS reads a GeoTIFF's description as UTF-8.
        using (Language.Use(Language.English))
            return new(
                $"{quantity.Id}_change",
                $"{quantity.Heading}: the second run less the first",
                quantity.UnitPerHa,
                quantity.Id,
                land
            )
            {
                Palette = Palette.Signed,
            };
    }

    /// <summary>Returns each map with the statistics of its values.</summary>
    public static IEnumerable<(MapSpec Map, MapStatistics Values)> Write(
        Comparison comparison,
        OutputFolder folder,
        RunOptions options
    )
    {
        if (comparison.SecondOnFirstGrid is not { } second)
            return [];
        Result first = comparison.First;
        MapSpec[] maps = [.. comparison.Mapped.Select(quantity => Of(quantity, first.Schema.Job.AllLand))];
        Settings settings = first.Settings with
        {
            Output = first.Settings.Output with { Maps = maps, Overviews = true },
        };
        var summary = new Summary(new(settings));
        using var files = new MapFiles(folder, settings);
        void WriteOne(int map)
        {
            RasterFile Open(Result run) =>
                RasterFile.Open(
                    Path.Combine(
                        run.Folder,
                        run.Schema.Maps.First(its => its.Name == comparison.Mapped[map].Preview).File
                    )
                );
            using RasterFile from = Open(first),
                to = Open(second);
            float[] before = new float[settings.Grid.Block * settings.Grid.Block];
            void ReadChange(Window block, Span<float> cells, int stride)
            {
                from.Read(from.Bands[0], Decoding.AsLabelled, block, before, stride);
                to.Read(to.Bands[0], Decoding.AsLabelled, block, cells, stride);
                for (int y = 0; y < block.Height; y++)
                for (int i = y * stride; i < y * stride + block.Width; i++)
                    cells[i] -= before[i];
            }
            summary.Maps[map] = MapCopy.Encode(
                settings,
                settings.Grid.All.Split(settings.Grid.Tile),
                ReadChange,
                maps[map],
                files.Stores[map],
                options.Cancellation
            );
        }
        Workers.Each([.. Enumerable.Range(0, maps.Length)], options.ThreadCount, WriteOne, options.Cancellation);
        files.Finish(summary, options);
        return maps.Zip(summary.Maps);
    }
}
