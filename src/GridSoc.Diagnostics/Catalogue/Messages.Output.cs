using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic ShardOfAnotherRun(string folder, Diagnostic names) =>
        Error(
            $"{folder} holds a shard of another run (it differs in {names}). "
                + $"Add --overwrite to replace it, or choose another --out."
        );

    public static Diagnostic NewerFormat(string path, int version) =>
        Error($"{path} has format_version {version}, from a newer GridSoc. Update GridSoc.");

    public static Diagnostic ShardOfUnknownJob(string path, string job) =>
        Error($"{path} is of the job '{job}', which this GridSoc does not have. Update GridSoc.");

    public static Diagnostic NoShards(string output) =>
        Error($"{output} holds no shards. Make them with `gridsoc run RUN.toml --shard K/N --out {output}`.");

    public static Diagnostic ShardsOfSeveralSplits(string parent, Diagnostic names) =>
        Error($"{parent} mixes shards of different splits: {names}. Remove those that are out of date.");

    public static Diagnostic ShardsMissing(string parent, Diagnostic? names) =>
        Error($"{parent}: these shards are missing, unfinished or damaged: {names}. Run them, and merge again.");

    public static Diagnostic ShardDiffers(string folder, string shard, string other, Diagnostic names) =>
        Error(
            $"{folder}: shard {shard} differs from shard {other} in {names}. "
                + $"Run the outdated ones again with --overwrite."
        );

    public static Diagnostic ShardDamaged(string path, string shard) =>
        Error($"{path} is damaged. Remove {shard}, and run that shard again.");

    public static Diagnostic ShardForm(string text, int shards) =>
        Error($"--shard {text} is not possible. Give K/N, such as 3/8, with K from 1 to N and N at most {shards:N0}.");

    public static Diagnostic ShardLacksSums(string folder, Diagnostic names) =>
        Error($"the shards in {folder} lack the sums {names}. Run them again with --overwrite.");

    public static Diagnostic OutputFolderUnnamed() => Error($"The output folder has no name. Choose another --out.");

    public static Diagnostic OutputFolderIsFile(string folder) =>
        Error($"'{folder}' cannot be the output folder: it is a file. Choose another --out.");

    public static Diagnostic FolderInUse(string folder, string lockFile) =>
        Error(
            $"Another run is writing into {folder}. Wait for it, or choose another --out. "
                + $"If you are sure that none is, delete {lockFile}."
        );

    public static Diagnostic FolderUnwritable(string folder, string message) =>
        Error($"{folder} cannot be written: {message} Choose another --out.");

    public static Diagnostic ResultWouldReplaceInput(string input, string folder) =>
        Error($"{input} is an input, and a result in {folder} would replace it. Choose another --out.");

    public static Diagnostic PathInTheWay(string path) =>
        Error($"{path} is in the way of the result. Move it, or choose another --out.");

    public static Diagnostic AResult() => Phrase($"a result");

    public static Diagnostic NotAFileName(string path) =>
        Error($"'{path}' is not a file's name. Name the file to write.");

    public static Diagnostic FileIsAnInput(string path) =>
        Error($"{path} is an input, and would be lost. Choose another name.");

    public static Diagnostic FileExists(string path) =>
        Error($"{path} exists. Add --overwrite to replace it, or choose another name.");

    public static Diagnostic FileUnwritable(string path, string message) =>
        Error($"{path} cannot be written: {message} Choose another place.");

    public static Diagnostic FolderHoldsFiles(string folder, Diagnostic files) =>
        Error($"{folder} already holds {files}. Add --overwrite to replace it, or choose another --out.");

    public static Diagnostic OwnFileKept(string path, string kept) =>
        Warning($"{path} was not written by GridSoc, and the result has a file of that name. Yours is kept as {kept}.");

    public static Diagnostic FolderIncomplete(string cause, string folder) =>
        Error(
            $"{cause} The earlier files could not all be put back, so {folder} is incomplete, and has no run.json. Mend the cause: the next run into that folder completes it."
        );

    public static Diagnostic FileGrewTooLarge() =>
        Error($"A file could not be written, because it would be larger than the disk or the user's limit allows.");
}
