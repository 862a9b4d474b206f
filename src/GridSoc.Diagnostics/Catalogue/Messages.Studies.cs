using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic NothingVaries(string path) =>
        Error($"{path} has nothing to vary. Add a table such as [vary.method] with two options, or use `gridsoc run`.");

    public static Diagnostic FileIsAStudy(string path) =>
        Error($"{path} has a table [vary], so it is a study. Run it with `gridsoc study`.");

    public static Diagnostic FactorForm() =>
        Error(
            $"give each option as a table of the keys that it changes, such as now = {{}} and warm = {{ inputs.temperature.add = 2 }}."
        );

    public static Diagnostic FactorNameTaken() =>
        Error($"the study's tables have a column of this name already. Choose another.");

    public static Diagnostic FactorsClash(string key) =>
        Error($"two factors both set {key}, so one would undo the other. Set it in one of them only.");

    public static Diagnostic TooManyCases(string path, double count, int most) =>
        Error($"{path} has {count:N0} combinations, and the limit is {most:N0}. Remove options, or split the study.");

    public static Diagnostic StudyNeedsOneJob(string path, string first, string second) =>
        Error(
            $"{path} has cases of the job '{first}' and of '{second}'. They give other quantities, so make a study for each."
        );

    public static Diagnostic CasesOnOtherGrids(string kind) =>
        Warning(
            $"The cases of the kind '{kind}' lie on different grids, so they have no maps of their range. Their tables are whole. For the maps, give [grid] a crs, a resolution and bounds."
        );

    public static Diagnostic MoreWarningsInCases(int count) =>
        Warning(
            $"The cases have {count} more warning(s) of these kinds, with other numbers. Each case's run.json lists its own."
        );

    public static Diagnostic PlaceCase(string options) => Phrase($"With {options}");

    public static Diagnostic CaseStarts(int number, int count, string options) =>
        Phrase($"Case {number} of {count}: {options}");

    public static Diagnostic CasesComputed(int count) =>
        Phrase($"Computed {count} case(s). When all the parts are done, give the same command without --shard.");

    public static Diagnostic DepthsDiffer(double least, double most) =>
        Alarm(
            $"The results are for different depths, from 0–{least} to 0–{most} cm, and their differences include that. Unless it is meant, give them one `depth_cm` under [model]."
        );

    public static Diagnostic CasesCountOtherLand(string factor, Diagnostic share) =>
        Alarm(
            $"The options of '{factor}' have results on different land, by up to {share} of it. Their differences and their share of the spread include that land. If it comes from a map's gaps, give that layer a `fallback` or `fill_km`."
        );
}
