using GridSoc.Engine.Contract;
using GridSoc.Reporting.Figures;

namespace GridSoc.Reporting.Maps;

/// <summary>A region's land, and what a layer adds up to on it. The standard deviation is NaN if there is none.</summary>
internal readonly record struct RegionTotal(double AreaHa, double Tonnes, double Sd = double.NaN);

/// <summary>A map of the report.</summary>
/// <param name="Preview">Its cells.</param>
/// <param name="File">The name of its figure.</param>
/// <param name="Title">In a few words.</param>
/// <param name="Group">Its heading in the page's list of layers.</param>
/// <param name="Ramp">Its colours.</param>
/// <param name="TotalOf">By zone.</param>
internal sealed record ReportMap(
    MapSpec Preview,
    string File,
    string Title,
    string Group,
    Ramp Ramp,
    Func<int, RegionTotal> TotalOf
);
