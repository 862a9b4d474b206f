using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Inputs;

/// <summary>The keys of a layer in a run file.</summary>
internal static class LayerKeys
{
    public static readonly Key Band = new("band", KeyForm.Whole, "Band") { Range = new(1, ushort.MaxValue) };

    public static readonly Key Resampling = Key.Choice(
        "resampling",
        "Resampling",
        ["mean", "average", "bilinear", "nearest"],
        "By default, finer cells are averaged, and coarser ones interpolated."
    );

    public static readonly Key Depth = new(
        "depth_cm",
        KeyForm.Number,
        "Depth",
        "The values stand for the soil from the surface to this depth."
    )
    {
        Range = SoilDepth.RangeCm,
        Unit = "cm",
        Default = SoilDepth.DefaultCm,
    };

    public static readonly Key Dates = new(
        "dates",
        KeyForm.Whole,
        "Years of the maps",
        "One for each file or band, from the earliest. Their names may give them instead."
    )
    {
        IsList = true,
    };

    public static readonly Key Range = new("range_km", KeyForm.Number, "Range")
    {
        Range = new(0.001, 100_000),
        Unit = "km",
    };

    public static readonly Key Nugget = new(
        "nugget",
        KeyForm.Number,
        "Nugget",
        "The share of the variance that each cell has alone."
    )
    {
        Range = Possible.Share,
        Default = 0,
    };

    public static readonly Key Shared = new(
        "shared",
        KeyForm.Number,
        "Shared part",
        "The share of the variance that all cells have in common."
    )
    {
        Range = Possible.Share,
        Default = 0,
    };

    private static readonly Key[] OfAnyLayer =
    [
        new("path", KeyForm.Path, "Raster", "A file, several files, or a pattern with *.") { IsList = true },
        new("value", KeyForm.Number, "One value for all cells"),
        new("table", KeyForm.Path, "Table with a value for each region"),
        new("column", KeyForm.Text, "Column of the values"),
        Key.Table("regions", "Boundaries of the table", RegionSpec.Keys),
        new("citation", KeyForm.Text, "Citation", "For the report's methods and references."),
        Band,
        new("variable", KeyForm.Text, "Variable in the file"),
        Key.Choice<Combination>("combine", "How several bands are joined"),
        new("years", KeyForm.Whole, "First and last year") { IsList = true },
        new("start", KeyForm.Text, "Month of the first band", "Such as 1981-01, for bands without dates."),
        new("attribute", KeyForm.Text, "Column of the raster's attribute table"),
        Key.Table(
            "lookup",
            "Table with a value for each code",
            new("table", KeyForm.Path, "Table"),
            new("key", KeyForm.Text, "Column of the codes"),
            new("column", KeyForm.Text, "Column of the values"),
            new("weight", KeyForm.Text, "Column of weights", "With it, a code may have several rows.")
        ),
        new("encoding", KeyForm.Text, "Encoding"),
        new("scale", KeyForm.Number, "Scale", "Stored numbers are multiplied by it, in place of the file's own scale."),
        new("offset", KeyForm.Number, "Offset", "It is added after the scale."),
        Key.Choice<Logarithm>("logarithm", "Logarithm as which the values are stored"),
        new("nodata", KeyForm.Number, "Stored numbers that mark a gap") { IsList = true },
        new("crs", KeyForm.TextOrNumber, "CRS", "Only for a file that states none, or a wrong one."),
        Resampling,
        new("depths_cm", KeyForm.Number, "Depths of the bands") { IsList = true, Unit = "cm" },
    ];

    public static Key Correlation(string name, string title) =>
        Key.Table(name, title, Key.Choice<CorrelationShape>("model", "Shape"), Range, Nugget, Shared);

    public static Key Of(LayerKind kind, InputDeclaration input)
    {
        List<Key> keys = [.. OfAnyLayer];
        keys.Add(
            new("unit", KeyForm.Text, "Unit", "One of the examples, or another way to write a unit of this quantity.")
            {
                Examples = [.. kind.Units.Select(unit => unit.Name)],
            }
        );
        if (Presets.For(kind) is [_, ..] presets)
            keys.Add(
                Key.Choice(
                    "preset",
                    "Product",
                    presets.Select(preset => preset.Name),
                    "It sets the unit, the scale and the gaps as the publisher stores them."
                )
            );
        if (kind.HasDepth)
            keys.Add(Depth);
        if (input.HasError && !kind.IsShare)
            keys.AddRange([
                new(
                    "error",
                    KeyForm.Any,
                    "Standard deviation",
                    "A number in the layer's unit, a percentage such as \"10%\", a layer, or two layers of quantiles."
                ),
                Correlation("correlation", "Correlation of the errors"),
            ]);
        if (input.Role != LayerRole.Share && !kind.IsShare)
            keys.AddRange([
                new(
                    "add",
                    KeyForm.Any,
                    "Amount to add",
                    "A number in the layer's unit, or a layer. It is added after resampling."
                ),
                new(
                    "multiply",
                    KeyForm.Any,
                    "Factor",
                    "A number, or a layer. It applies after resampling, and before any amount is added."
                ),
                GapKeys.Fallback,
                GapKeys.FillKm,
            ]);
        if (kind == input.Kinds[^1])
            keys.AddRange(input.Keys);
        return Key.Table(kind.Key, kind.Title, [.. keys]) with { Unit = kind.OwnUnit };
    }
}
