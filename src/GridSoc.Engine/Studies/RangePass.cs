using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Studies;

/// <summary>Reads the maps of one kind of cases once, and makes a map for each <see cref="RangeOf"/>.</summary>
internal sealed class RangePass(string[] paths, Settings settings, ReportAggregates coarse) : IDisposable
{
    private static readonly int MapCount = Enum.GetValues<RangeOf>().Length;

    private readonly RasterFile[] cases = [.. paths.Select(path => RasterFile.Open(path))];

    /// <summary>Stores the run's maps from <paramref name="firstMap"/> on. Returns each one's statistics and coarse copy.</summary>
    public IEnumerable<(MapStatistics Values, float[] Pixels)> Run(
        int firstMap,
        List<BlockStore> stores,
        RunOptions options
    )
    {
        Window[] tiles = [.. settings.Grid.All.Split(settings.Grid.Tile)];
        var parts = new Part[MapCount, tiles.Length];
        void Work(IEnumerable<int> jobs, CancellationToken cancel)
        {
            var copy = new MapCopy(settings);
            float[] one = copy.NewTile();
            float[][] maps = [.. Enumerable.Range(0, MapCount).Select(_ => copy.NewTile())];
            foreach (int job in jobs)
            {
                Join(tiles[job], copy, one, maps);
                for (int map = 0; map < MapCount; map++)
                {
                    Part part = SumPixels(tiles[job], copy, maps[map]);
                    MapStatistics values = copy.Write(
                        tiles[job],
                        maps[map],
                        settings.Output.Maps[firstMap + map],
                        stores[firstMap + map]
                    );
                    parts[map, job] = part with { Values = values };
                }
            }
        }
        Workers.Run(tiles.Length, options.ThreadCount, Work, options.Cancellation);
        return Enumerable.Range(0, MapCount).Select(map => AddUp(tiles.Select((_, tile) => parts[map, tile])));
    }

    public void Dispose()
    {
        foreach (RasterFile file in cases)
            file.Dispose();
    }

    /// <summary>A cell that any case lacks becomes NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Window tile, MapCopy copy, float[] one, float[][] maps)
    {
        float[] lowest = maps[(int)RangeOf.Lowest],
            highest = maps[(int)RangeOf.Highest],
            above = maps[(int)RangeOf.Agreement];
        Array.Fill(lowest, float.MaxValue);
        Array.Fill(highest, float.MinValue);
        Array.Clear(above);
        foreach (RasterFile file in cases)
        {
            copy.Read(
                tile,
                (block, cells, stride) => file.Read(file.Bands[0], Decoding.AsLabelled, block, cells, stride),
                one
            );
            for (int i = 0; i < one.Length; i += Vector<float>.Count)
            {
                var value = new Vector<float>(one, i);
                Vector.Min(new(lowest, i), value).CopyTo(lowest, i);
                Vector.Max(new(highest, i), value).CopyTo(highest, i);
                Vector<float> vote = Vector.ConditionalSelect(
                    Vector.GreaterThan(value, Vector<float>.Zero),
                    Vector<float>.One,
                    Vector<float>.Zero
                );
                (new Vector<float>(above, i) + vote).CopyTo(above, i);
            }
        }
        for (int i = 0; i < above.Length; i += Vector<float>.Count)
        {
            var least = new Vector<float>(lowest, i);
            Vector
                .ConditionalSelect(Vector.IsNaN(least), least, new Vector<float>(above, i) / cases.Length)
                .CopyTo(above, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Part SumPixels(Window tile, MapCopy copy, float[] cells)
    {
        int step = coarse.Step,
            side = settings.Grid.Block;
        Window frame = ReportAggregates.FrameOf(settings.Grid, tile);
        var pixels = new (double Sum, int Count)[frame.Cells];
        foreach (Window block in tile.Split(side))
        {
            ReadOnlySpan<float> values = copy.BlockOf(tile, block, cells);
            for (int y = 0; y < block.Height; y++)
            {
                int rowStart = ((block.Y + y) / step - frame.Y) * frame.Width - frame.X;
                for (int x = 0; x < block.Width; x++)
                {
                    float value = values[y * side + x];
                    if (float.IsNaN(value))
                        continue;
                    ref (double Sum, int Count) pixel = ref pixels[rowStart + (block.X + x) / step];
                    pixel = (pixel.Sum + value, pixel.Count + 1);
                }
            }
        }
        return new(frame, pixels, default);
    }

    /// <summary>In the tiles' order, so that no digit depends on the threads.</summary>
    private (MapStatistics Values, float[] Pixels) AddUp(IEnumerable<Part> parts)
    {
        MapStatistics values = default;
        var pixels = new (double Sum, int Count)[coarse.Frame.Cells];
        foreach (Part part in parts)
        {
            values += part.Values;
            for (int i = 0; i < part.Pixels.Length; i++)
            {
                (int y, int x) = Math.DivRem(i, part.Frame.Width);
                ref (double Sum, int Count) pixel = ref pixels[
                    (part.Frame.Y + y) * coarse.Frame.Width + part.Frame.X + x
                ];
                pixel = (pixel.Sum + part.Pixels[i].Sum, pixel.Count + part.Pixels[i].Count);
            }
        }
        return (values, [.. pixels.Select(pixel => (float)(pixel.Sum / pixel.Count))]);
    }

    /// <summary>What one tile gives to one map. <paramref name="Frame"/> is the coarse copy's pixels that it touches.</summary>
    private sealed record Part(Window Frame, (double Sum, int Count)[] Pixels, MapStatistics Values);
}
