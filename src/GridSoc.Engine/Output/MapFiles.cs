using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Tiles;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Output;

/// <summary>
/// The maps of a run while they are being written. A Cloud Optimized GeoTIFF can only be made as a copy, so with
/// overviews, and in a shard, the blocks first go to a file that is quick to write and to read back.
/// </summary>
internal sealed class MapFiles : IDisposable
{
    private readonly OutputFolder folder;
    private readonly OutputInfo output;
    private readonly Grid grid;
    private readonly bool copied;
    private readonly int threadsEach;

    public MapFiles(OutputFolder folder, Settings settings, RunOptions options, bool isShard = false)
    {
        (this.folder, output, grid, copied) = (
            folder,
            settings.Output,
            settings.Grid.ToGrid(),
            settings.Output.Overviews && !isShard
        );
        // A file takes one block at a time, so threads beyond the number of maps would wait unless GDAL encodes for
        // them.
        threadsEach = options.ThreadCount > output.Maps.Length ? options.ThreadCount : 1;
        bool isIntermediate = copied || isShard;
        string compression =
            !isIntermediate ? output.Compression
            : copied && grid.All.Cells * output.Maps.Length < 1 << 25 ? "none"
            : MapWriter.Supports("zstd") ? "zstd"
            : "deflate";
        Writers = new MapWriter[output.Maps.Length];
        try
        {
            foreach ((int i, MapSpec map) in output.Maps.Index())
                Writers[i] = new(
                    copied ? folder.Scratch(map.File) : folder.Stage(map.File),
                    grid,
                    new(compression, map.IsByte, isIntermediate, threadsEach, settings.Grid.Block),
                    map.Description,
                    map.Unit
                );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public MapWriter[] Writers { get; }

    public void Finish(Summary summary, RunOptions options) =>
        Workers.Each(
            [.. output.Maps.Index()],
            options.ThreadCount,
            item =>
            {
                (int i, MapSpec map) = item;
                Writers[i].Finish(summary.Maps[i]);
                if (!copied)
                    return;
                MapWriter.CopyAsCog(
                    folder.Scratch(map.File),
                    folder.Stage(map.File),
                    grid,
                    new(output.Compression, map.IsByte, Threads: threadsEach),
                    options.Cancellation
                );
                File.Delete(folder.Scratch(map.File));
            },
            options.Cancellation
        );

    public void Dispose()
    {
        foreach (MapWriter? writer in Writers)
            writer?.Dispose();
    }
}
