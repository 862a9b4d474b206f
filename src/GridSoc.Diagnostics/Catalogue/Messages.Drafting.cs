using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic NotAFolder(string folder) =>
        Error(
            $"{folder} is not a folder. Name the one that holds your rasters, or add --sample to write an "
                + $"example there."
        );

    public static Diagnostic TooManyFiles(string folder, int mostFiles) =>
        Error($"{folder} holds over {mostFiles:N0} files. Name the folder of this run's inputs.");
}
