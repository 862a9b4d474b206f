using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;

namespace GridSoc.Engine.Results;

/// <summary>A run of any job, computed and checked. Writing its files may add warnings.</summary>
internal sealed record Result(string Folder, Manifest Manifest, Summary Summary, List<Diagnostic> Warnings)
{
    public Settings Settings => Manifest.Settings;

    public ResultSchema Schema => Summary.Schema;

    public int TotalZone => Manifest.Zones.Length - 1;

    public ResultTable Table { get; } = ResultTable.Of(Manifest.Zones, Summary);

    public ZoneTotal TotalOf(int zone, Quantity quantity, string? land = null) =>
        new(Summary.SumsOf(zone), quantity, land ?? Schema.Job.AllLand);
}
