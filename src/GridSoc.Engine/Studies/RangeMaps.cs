using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Studies;

/// <summary>A map across the cases of one kind, with its statistics and a coarse copy for the figures.</summary>
internal sealed record RangeMap(string Kind, RangeOf What, MapSpec Map, MapStatistics Values, float[] Pixels);

internal enum RangeOf
{
    Lowest,
    Highest,

    /// <summary>The share of the cases in which the value is above 0.</summary>
    Agreement,
}

/// <summary>The maps of the main quantity's range. A cell has a value where every case of the kind has one.</summary>
internal static class RangeMaps
{
    public static IEnumerable<MapSpec> All(Study study) =>
        from kind in study.Kinds
        from what in Enum.GetValues<RangeOf>()
        select Of(study, kind.Key, what);

    /// <summary>A kind whose cases do not all lie on the first case's grid gets a warning in place of its maps.</summary>
    public static RangeMap[] Write(Study study, OutputFolder folder, RunOptions options, List<Diagnostic> warnings)
    {
        Settings first = study.First.Settings;
        bool IsOnGrid(Case one) => study[one].Settings.Grid with { Tile = first.Grid.Tile } == first.Grid;
        warnings.AddRange(
            study.Kinds.Where(kind => !kind.All(IsOnGrid)).Select(kind => Messages.CasesOnOtherGrids(kind.Key))
        );
        (IGrouping<string, Case> Kind, RangeOf What)[] wanted =
        [
            .. from kind in study.Kinds
            where kind.All(IsOnGrid)
            from what in Enum.GetValues<RangeOf>()
            select (kind, what),
        ];
        Settings settings = first with
        {
            Output = first.Output with
            {
                Maps = [.. wanted.Select(map => Of(study, map.Kind.Key, map.What))],
                Overviews = true,
            },
        };
        var summary = new Summary(new(settings));
        var maps = new RangeMap[wanted.Length];
        using var files = new MapFiles(folder, settings);
        void WriteOne(int map)
        {
            (IGrouping<string, Case> kind, RangeOf what) = wanted[map];
            using var reader = new Reader(
                [.. kind.Select(one => Path.Combine(study[one].Folder, study[one].Schema.Maps[0].File))],
                what,
                study.First.Summary.Aggregates!
            );
            summary.Maps[map] = MapCopy.Encode(
                settings,
                settings.Grid.All.Split(settings.Grid.Tile),
                reader.Read,
                settings.Output.Maps[map],
                files.Stores[map],
                options.Cancellation
            );
            maps[map] = new(kind.Key, what, settings.Output.Maps[map], summary.Maps[map], reader.Pixels());
        }
        Workers.Each([.. Enumerable.Range(0, wanted.Length)], options.ThreadCount, WriteOne, options.Cancellation);
        files.Finish(summary, options);
        return maps;
    }

    private static MapSpec Of(Study study, string kind, RangeOf what)
    {
        using IDisposable english = Language.Use(Language.English);
        (_, string land, Quantity main) = study.MainRow;
        return what == RangeOf.Agreement
            ? new(
                $"{kind}_{Names.Of(what)}",
                $"{main.Heading}: share of the cases above 0 ({kind})",
                "fraction",
                main.Id,
                land
            )
            : new(
                $"{kind}_{Names.Of(what)}",
                $"{main.Heading}: {Names.Of(what)} case ({kind})",
                main.UnitPerHa,
                main.Id,
                land
            )
            {
                Palette = Palette.Signed,
            };
    }

    private sealed class Reader(string[] paths, RangeOf what, ReportAggregates coarse) : IDisposable
    {
        private readonly RasterFile[] cases = [.. paths.Select(path => RasterFile.Open(path))];
        private readonly (double Sum, int Count)[] pixels = new (double, int)[coarse.Frame.Cells];

        public float[] Pixels() => [.. pixels.Select(pixel => (float)(pixel.Sum / pixel.Count))];

        public void Read(Window block, Span<float> target, int stride)
        {
            float[] one = new float[block.Cells];
            float[] all = new float[block.Cells];
            Array.Fill(
                all,
                what switch
                {
                    RangeOf.Lowest => float.MaxValue,
                    RangeOf.Highest => float.MinValue,
                    _ => 0,
                }
            );
            foreach (RasterFile file in cases)
            {
                file.Read(file.Bands[0], Decoding.AsLabelled, block, one, block.Width);
                for (int i = 0; i < all.Length; i++)
                    all[i] = Joined(all[i], one[i]);
            }
            for (int i = 0; i < all.Length; i++)
            {
                (int y, int x) = Math.DivRem(i, block.Width);
                float value = target[y * stride + x] = what == RangeOf.Agreement ? all[i] / cases.Length : all[i];
                ref (double Sum, int Count) pixel = ref pixels[
                    (block.Y + y) / coarse.Step * coarse.Frame.Width + (block.X + x) / coarse.Step
                ];
                if (!float.IsNaN(value))
                    pixel = (pixel.Sum + value, pixel.Count + 1);
            }
        }

        public void Dispose()
        {
            foreach (RasterFile file in cases)
                file.Dispose();
        }

        /// <summary>NaN on either side gives NaN.</summary>
        private float Joined(float soFar, float value) =>
            what switch
            {
                RangeOf.Lowest => Math.Min(soFar, value),
                RangeOf.Highest => Math.Max(soFar, value),
                _ => float.IsNaN(value) ? value : soFar + (value > 0 ? 1 : 0),
            };
    }
}
