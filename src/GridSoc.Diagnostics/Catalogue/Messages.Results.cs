using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic ExtendsInACircle(string path, int most) =>
        Error($"{path} leads back to this file, or on through more than {most} files. Remove one `extends`.");

    public static Diagnostic SettingForm(string given) =>
        Error($"--set '{given}' needs a key and a value on one line, such as inputs.clay.error=20%.");

    public static Diagnostic RecordLacksKeys(string path, string runFile) =>
        Error($"{path} is from a version that did not store the run's keys. Run its run file instead: {runFile}.");

    public static Diagnostic ResultDamaged(string path) =>
        Error($"{path} is not as GridSoc writes it, or has been changed since. Run the result's run file again.");

    public static Diagnostic InputChanged(string path, string record) =>
        Alarm($"{path} has changed since {record} was written, so this result may differ from that one.");

    public static Diagnostic PartsDisagree(Diagnostic names, string key) =>
        Error($"more than one part of the file is named: {names}. Name one, in the path or under `{key}`.");

    public static Diagnostic SourceOptionUnused(string option) =>
        Error(
            $"QGIS's option '{option}' cannot be applied here, and would change what is read. Save the layer as a file of its own, or name it with layername=."
        );

    public static Diagnostic NothingToDraw() =>
        Error($"no input has an error, so every draw would be the same. Give an input an `error`, or remove this key.");

    public static Diagnostic LandCut(double hectares) =>
        Warning(
            $"In some cells the land classes add up to more than the cell, so they were scaled down. That took {hectares:N0} ha from the classes after the first. Check that their layers do not overlap."
        );

    public static Diagnostic CompareNeedsOneJob(string first, string firstJob, string second, string secondJob) =>
        Error(
            $"{first} is a run of the job '{firstJob}', and {second} of '{secondJob}'. They give other quantities, so compare two runs of one job."
        );

    public static Diagnostic GapsFilled(double hectares, Diagnostic share, Diagnostic layers) =>
        Warning(
            $"{hectares:N0} ha of cropland ({share}) had a gap filled, in {layers}. That land counts in the totals, with no added error. The quality map flags it; state the share when you publish."
        );
}
