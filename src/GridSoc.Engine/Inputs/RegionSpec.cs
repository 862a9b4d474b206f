using GridSoc.Diagnostics;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Inputs;

/// <summary>A file of boundaries: the run's regions, or those of one table.</summary>
internal sealed record RegionSpec(
    Place Place,
    string Path,
    string[] NameFields,
    string? Layer,
    string? Encoding,
    string? Crs
)
{
    /// <summary>The keys that any boundaries have.</summary>
    public static readonly Key[] Keys =
    [
        new("path", KeyForm.Path, "File of polygons, or raster of zones"),
        new("name", KeyForm.Text, "Field of the names") { IsList = true },
        new("layer", KeyForm.Text, "Layer in the file"),
        new("encoding", KeyForm.Text, "Encoding"),
        new("crs", KeyForm.TextOrNumber, "CRS", "Only for a file that states none, or a wrong one."),
        new("legend", KeyForm.Path, "Table of the zones' codes", "For a raster. Its other columns serve as fields."),
    ];

    /// <summary>For a raster: a table with a row for each code.</summary>
    public string? Legend { get; init; }

    /// <summary>A table of regions and their groups.</summary>
    public string? Groups { get; init; }

    public string[] Only { get; init; } = [];

    /// <summary>A feature counts if each of these fields has one of its values.</summary>
    public (string Field, string[] Values)[] Where { get; init; } = [];

    /// <summary>The fields whose values are groups.</summary>
    public string[] Levels { get; init; } = [];

    /// <summary>The fields to carry into the tables.</summary>
    public string[] Keep { get; init; } = [];

    /// <summary>Reads <see cref="Keys"/>; null without a path.</summary>
    public static RegionSpec? ReadBoundaries(Section regions)
    {
        if (!regions.Has("path"))
            regions.Report("path", Messages.RegionsNeedPath());
        var spec = new RegionSpec(
            regions.Place(),
            regions.Path("path") ?? "",
            regions.Texts("name") ?? [],
            regions.Text("layer"),
            regions.Text("encoding"),
            regions.Crs("crs")
        )
        {
            Legend = regions.Path("legend"),
        };
        return spec.Path == "" ? null : spec;
    }

    /// <summary>Reads <c>[regions]</c>; null without a path.</summary>
    public static RegionSpec? Read(Section regions)
    {
        if (regions.Raw("only") is List<object> { Count: 0 })
            regions.Report("only", Messages.OnlyIsEmpty());
        RegionSpec? boundaries = ReadBoundaries(regions);
        Section where = regions.TableOrEmpty("where");
        RegionSpec spec = (boundaries ?? new(regions.Place(), "", [], null, null, null)) with
        {
            Groups = regions.Path("groups"),
            Only = regions.Texts("only") ?? [],
            Where = [.. where.Keys.Select(field => (field, where.Texts(field) ?? []))],
            Levels = [.. (regions.Texts("levels") ?? []).Distinct(StringComparer.OrdinalIgnoreCase)],
            Keep = [.. (regions.Texts("keep") ?? []).Distinct(StringComparer.OrdinalIgnoreCase)],
        };
        return boundaries is null ? null : spec;
    }
}
