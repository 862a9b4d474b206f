using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Contract;

/// <summary>The keys that the run file of any job may have, but for those of its layers.</summary>
internal static class RunKeys
{
    public static readonly Key Threshold = new(
        "threshold",
        KeyForm.Number,
        "Threshold",
        "A cell with more cropland than this share counts whole, and any other not at all."
    )
    {
        Range = new(0, 0.999),
    };

    public static readonly Key Compression = Key.Choice(
        "compression",
        "Compression",
        ["deflate", BlockEncoder.Smallest, "zstd", "lzw", "none"]
    ) with
    {
        Default = "deflate",
    };

    public static readonly Key Language = Key.Choice("language", "Language", GridSoc.Diagnostics.Language.All);

    public static readonly Key Draws = new(
        "draws",
        KeyForm.Whole,
        "Monte Carlo draws",
        "They give each total an interval."
    )
    {
        Range = new(20, Limits.DrawsOnAGrid),
    };

    public static readonly Key Seed = new("seed", KeyForm.Whole, "Seed of the draws")
    {
        Range = new(0, int.MaxValue),
        Default = 0,
    };

    private static readonly Key[] Common =
    [
        new(RunText.Extends, KeyForm.Path, "Run file to start from", "This file's keys are laid over its keys."),
        Key.Table(
            "grid",
            "Grid",
            new("crs", KeyForm.TextOrNumber, "CRS", "By default, the run takes the grid of the carbon layer."),
            new("like", KeyForm.Text, "Input whose grid to take"),
            new(
                "resolution",
                KeyForm.Number,
                "Cell size",
                "In the units of the CRS: one number, or the width and the height."
            )
            {
                IsList = true,
            },
            new("bounds", KeyForm.Number, "Bounds", "West, south, east and north, in the units of the CRS.")
            {
                IsList = true,
            }
        ),
        Key.Table("cropland", "Cropland", Threshold),
        Key.Table(
            "regions",
            "Regions",
            [
                .. RegionSpec.Keys,
                new("groups", KeyForm.Path, "Table of groups", "It has a column of regions, and one named group."),
                new("only", KeyForm.TextOrNumber, "Regions to compute") { IsList = true },
                new(
                    "where",
                    KeyForm.Any,
                    "Features to take",
                    "A value, or a list of them, for each field, as in { province = \"Henan\" }."
                ),
                new(
                    "levels",
                    KeyForm.Text,
                    "Fields of the groups",
                    "Each is a level of its own, such as city and province."
                )
                {
                    IsList = true,
                },
                new("keep", KeyForm.Text, "Fields to carry into the tables") { IsList = true },
            ]
        ),
        Key.Table(
            "uncertainty",
            "Uncertainty",
            new("input_error", KeyForm.Percent, "Usual error", "That of every input which states none."),
            LayerKeys.Correlation("correlation", "Correlation of the errors"),
            Draws,
            Seed
        ),
        Key.Table(
            "output",
            "Output",
            new("maps", KeyForm.Text, "Maps to write") { IsList = true },
            Compression,
            new("overviews", KeyForm.Flag, "Write overviews") { Default = true },
            new("report", KeyForm.Flag, "Write the report") { Default = true },
            Language,
            new("title", KeyForm.Text, "Title of the report"),
            new(
                "ranges",
                KeyForm.Any,
                "Ranges of the colours",
                "For a quantity or a map, as in { potential = [-40, 40] }."
            ),
            new(
                "all_svg",
                KeyForm.Flag,
                "Write every map as SVG",
                "Otherwise only the main map and the maps by region have one."
            )
            {
                Default = false,
            }
        ),
        Key.Table(
            "checks",
            "Checks",
            new Key("second_opinion", KeyForm.Flag, "Hold the inputs against the world map") { Default = true }
        ),
    ];

    /// <summary>Every key of a job's run file.</summary>
    public static Key[] Of(JobType job)
    {
        IEnumerable<Key> layers =
            from input in job.Inputs.Concat(job.LandInputs)
            from kind in input.Kinds
            select LayerKeys.Of(kind, input);
        return Key.Joined([
            Key.Table("model", "Model", Key.Choice("name", "Model", job.Models)),
            Key.Table("inputs", "Inputs", [.. layers]),
            .. job.Keys,
            .. Common,
        ]);
    }

    /// <summary>By a key's full name: the keys beside it that cannot stay when it is given.</summary>
    public static ILookup<string, string> Displaced(IEnumerable<JobType> jobs)
    {
        List<(string Given, string Gone)> pairs = [("grid.crs", "like"), ("grid.like", "crs")];
        string[] models =
        [
            "name",
            .. jobs.SelectMany(job => job.Keys)
                .Where(table => table.Name == "model")
                .SelectMany(table => table.Keys)
                .Where(key => key.StandsForName)
                .Select(key => key.Name),
        ];
        pairs.AddRange(from given in models from gone in models where given != gone select ($"model.{given}", gone));
        foreach (InputDeclaration input in jobs.SelectMany(job => job.Inputs.Concat(job.LandInputs)))
        {
            pairs.AddRange(
                from given in input.Kinds
                from gone in input.Kinds
                where given != gone
                select ($"inputs.{given.Key}", gone.Key)
            );
            if (input.NotBeside is { } other)
                pairs.Add(($"inputs.{other.Key}", input.Kinds[0].Key));
        }
        return pairs.ToLookup(pair => pair.Given, pair => pair.Gone);
    }
}
