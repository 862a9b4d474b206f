using GridSoc.Diagnostics;
using GridSoc.Engine.Planning;

namespace GridSoc.Engine.Results;

/// <summary>A run of any job, computed and checked. Writing its files may add warnings.</summary>
internal sealed record Result(string Folder, Manifest Manifest, Summary Summary, List<Diagnostic> Warnings)
{
    public Settings Settings => Manifest.Settings;
}
