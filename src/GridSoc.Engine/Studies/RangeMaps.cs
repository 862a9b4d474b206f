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
        using var files = new MapFiles(folder, settings);
        List<RangeMap> maps = [];
        foreach (IGrouping<string, Case> kind in study.Kinds.Where(kind => kind.All(IsOnGrid)))
        {
            int firstMap = maps.Count;
            using var pass = new RangePass(
                [.. kind.Select(one => Path.Combine(study[one].Folder, study[one].Schema.Maps[0].File))],
                settings,
                study.First.Summary.Aggregates!
            );
            foreach ((MapStatistics values, float[] pixels) in pass.Run(firstMap, files.Stores, options))
            {
                int map = maps.Count;
                summary.Maps[map] = values;
                maps.Add(new(kind.Key, wanted[map].What, settings.Output.Maps[map], values, pixels));
            }
        }
        files.Finish(summary, options);
        return [.. maps];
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
}
