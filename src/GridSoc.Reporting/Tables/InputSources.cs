using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Results;

namespace GridSoc.Reporting.Tables;

/// <summary>What the methods and references of any job say of its layers.</summary>
internal static class InputSources
{
    /// <summary>Null if no layer has a citation and none was filled.</summary>
    public static string? Sentences(Result result)
    {
        Settings settings = result.Settings;
        string[] cited =
        [
            .. from layer in settings.Layers
            where layer.Citation is not null
            group InputTable.NameOf(
                layer.Role == LayerRole.Fallback ? layer.Name.Split(' ')[0] : layer.Kind ?? layer.Name
            ) by layer.Citation into source
            select Tr($"{Listed(source.Distinct())} from {Short(source.Key)}"),
        ];
        string[] filled =
        [
            .. from layer in settings.Layers
            where layer.Fills
            let name = InputTable.NameOf(layer.Kind!)
            select layer.FillKm is { } km
                ? Tr($"{name} from the nearest cell within {km} km")
                : Tr($"{name} from a second layer"),
        ];
        Diagnostic share = Messages.Percent(result.FilledHa(result.TotalZone) / result.Summary[Tally.CroplandHa]);
        string text = Paragraph(
            cited.Length == 0 ? null : Tr($"The inputs were {string.Join(Tr("; "), cited)}."),
            filled.Length == 0
                ? null
                : Tr($"Gaps were filled on {share} of the cropland: {string.Join(Tr("; "), filled.Distinct())}.")
        );
        return text == "" ? null : text;
    }

    /// <summary>A job's own references and those of the layers, in one list.</summary>
    public static IEnumerable<string> References(Settings settings, IEnumerable<string> ofJob) =>
        ofJob
            .Concat(settings.Layers.Select(layer => layer.Citation).OfType<string>())
            .Distinct()
            .Order(StringComparer.Ordinal);

    /// <summary>A reference up to its year in brackets, if it has one.</summary>
    private static string Short(string citation) =>
        Regex.Match(citation, @"^.{1,80}?\(\d{4}[a-z]?\)") is { Success: true } start
            ? start.Value
            : citation.TrimEnd('.', '。');
}
