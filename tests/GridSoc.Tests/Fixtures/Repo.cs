namespace GridSoc.Tests.Fixtures;

internal static class Repo
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string At(string path) => Path.Combine(Root, path);

    /// <summary>Other people's rasters, which the project may not carry.</summary>
    public static string Shared(string path) => Path.GetFullPath(Path.Combine(Root, "../shared/data", path));

    public static string SkipWithoutShared =>
        Directory.Exists(Shared("china")) ? null : "The real datasets in ../shared/data are absent.";

    public static IEnumerable<string> Sources(string folder, string pattern = "*.cs") =>
        Directory.GetFiles(folder, pattern, SearchOption.AllDirectories).Where(file => !file.Contains("/obj/"));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "GridSoc.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}

internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repo.SkipWithoutShared;
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repo.SkipWithoutShared;
}
