using System.Text.Json.Nodes;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Contract;

/// <summary>A JSON Schema of the run file, in the current language. What JSON Schema has no word for starts with <c>x-</c>.</summary>
internal static class RunSchema
{
    public static JsonObject Of(IReadOnlyList<JobType> jobs)
    {
        var definitions = new JsonObject();
        foreach (JobType job in jobs)
            definitions[job.Name] = Of(job, isDefault: job == jobs[0]);
        return new()
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = Tr("A run file of GridSoc"),
            ["x-version"] = Names.Version,
            ["anyOf"] = List(jobs.Select(job => new JsonObject { ["$ref"] = $"#/$defs/{job.Name}" })),
            ["$defs"] = definitions,
        };
    }

    private static JsonObject Of(JobType job, bool isDefault)
    {
        JsonObject schema = OfTable(RunKeys.Of(job));
        schema.Insert(0, "title", Term(job.Title));
        if (!isDefault)
        {
            schema["properties"]!["model"]!["required"] = Texts(["name"]);
            schema["anyOf"] = List(
                new[] { "model", RunText.Extends }.Select(key => new JsonObject { ["required"] = Texts([key]) })
            );
        }
        IEnumerable<InputDeclaration> required = job
            .Inputs.Concat(job.LandInputs)
            .Where(input => input is { Role: LayerRole.Required, IsRead: true });
        schema["x-required-inputs"] = List(required.Select(input => Texts(input.Kinds.Select(kind => kind.Key))));
        schema["x-lands"] = List(
            (job.OwnLands ?? job.Lands)
                .Append(job.AllLand)
                .Select(land => new JsonObject { ["name"] = land, ["title"] = Names.Capital(Term(land)) })
        );
        schema["x-quantities"] = List(
            job.Quantities.Select(quantity => new JsonObject
            {
                ["name"] = quantity.Name,
                ["title"] = Term(quantity.Title),
                ["unit"] = quantity.Unit,
            })
        );
        return schema;
    }

    private static JsonObject OfTable(Key[] keys)
    {
        var properties = new JsonObject();
        foreach (Key key in keys)
            properties[key.Name] = Of(key);
        return new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject Of(Key key)
    {
        JsonObject schema = key.IsList
            ? new() { ["anyOf"] = List([OfValue(key), new() { ["type"] = "array", ["items"] = OfValue(key) }]) }
            : OfValue(key);
        schema.Insert(0, "title", Term(key.Title));
        if (key.Help != "")
            schema.Insert(1, "description", Term(key.Help));
        if (key.Default is { } usual)
            schema["default"] = JsonNode.Parse(TomlTable.Format(usual is int whole ? (double)whole : usual));
        if (key.Examples.Length > 0)
            schema["examples"] = Texts(key.Examples);
        if (key.Unit is { } unit)
            schema["x-unit"] = unit;
        return schema;
    }

    private static JsonObject OfValue(Key key)
    {
        JsonObject schema = key.Form switch
        {
            KeyForm.Table => OfTable(key.Keys),
            KeyForm.Text => new() { ["type"] = "string" },
            KeyForm.Path => new() { ["type"] = "string", ["x-path"] = true },
            KeyForm.Percent => new() { ["type"] = "string", ["pattern"] = "%$" },
            KeyForm.Number => new() { ["type"] = "number" },
            KeyForm.Whole => new() { ["type"] = "integer" },
            KeyForm.Flag => new() { ["type"] = "boolean" },
            KeyForm.TextOrNumber => new() { ["type"] = Texts(["string", "number"]) },
            _ => [],
        };
        if (key.Choices.Length > 0)
            schema["enum"] = Texts(key.Choices);
        if (key.Range is { } range)
        {
            schema["minimum"] = range.Min;
            schema["maximum"] = range.Max;
        }
        return schema;
    }

    private static JsonArray Texts(IEnumerable<string> texts) => List(texts.Select(text => JsonValue.Create(text)));

    private static JsonArray List<T>(IEnumerable<T> items)
        where T : JsonNode => new([.. items]);
}
