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

    /// <summary>The land with a result on which an input was filled.</summary>
    public double FilledHa(int zone, string? land = null) =>
        Settings.Fills ? Summary.SumsOf(zone)[SumNames.Filled(land ?? Schema.Job.AllLand)] : 0;

    public ZoneTotal TotalOf(int zone, Quantity quantity, string? land = null) =>
        new(Summary.SumsOf(zone), quantity, land ?? Schema.Job.AllLand);
}
