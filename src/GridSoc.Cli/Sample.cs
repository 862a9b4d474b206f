using System.Reflection;
using GridSoc.Engine.Output;

namespace GridSoc.Cli;

/// <summary>The synthetic sample, which the program carries.</summary>
internal static class Sample
{
    private const string Prefix = "sample/";

    /// <summary>Writes the sample's data, and returns the text of its run file.</summary>
    public static string Write(string folder, bool overwrite)
    {
        Assembly self = typeof(Sample).Assembly;
        (string Name, OutputFile File)[] files =
        [
            .. self.GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
                .Select(name => (name, new OutputFile(Path.Combine(folder, name[Prefix.Length..]), overwrite))),
        ];
        foreach ((string name, OutputFile file) in files)
        {
            file.Write(path =>
            {
                using FileStream target = File.Create(path);
                self.GetManifestResourceStream(name)!.CopyTo(target);
            });
        }
        using var runFile = new StreamReader(self.GetManifestResourceStream("sample.toml")!);
        return runFile.ReadToEnd().Replace("../sample-rasters/", "", StringComparison.Ordinal);
    }
}
