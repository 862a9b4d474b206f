using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Page;

namespace GridSoc.Reporting.Tables;

/// <summary>The table of every page that says how each layer was read, and what it held.</summary>
internal static class InputTable
{
    /// <summary>A layer's name is made of keys, which in English stay as the run file has them.</summary>
    public static string NameOf(string layer) =>
        Language.IsChinese ? Regex.Replace(layer, "[a-z][a-z_-]*", key => Term(key.Value.Replace('_', ' '))) : layer;

    public static PageTable Of(Summary summary)
    {
        Settings settings = summary.Schema.Settings;
        PageRow Row(LayerInfo layer, int index)
        {
            MapStatistics values = summary.Values[index];
            var opinion = SecondOpinion.Of(settings, summary, index);
            string mean = opinion is null
                ? $"{summary.MeanOf(index):G4} {UnitName(layer.OwnUnit)}"
                : $"{opinion.Mean:0.#} {UnitName(opinion.Unit)}";
            string source =
                layer.Paths.Length == 0
                    ? layer.Source
                    : Messages.Some(layer.Paths.Select(path => Path.GetFileName(path)), 3).Text;
            string?[] readAs =
            [
                layer.Classes is null ? UnitName(layer.Unit) : Tr($"classes {string.Join(", ", layer.Classes)}"),
                layer.Scale == 1 ? null : Tr($"scale {layer.Scale:G6}"),
                layer.Offset == 0 ? null : Tr($"offset {layer.Offset:G6}"),
                layer.Combined,
                layer.Dates is { } years ? string.Join(", ", years) : null,
                layer.Period is [string first, string last] ? Tr($"{first} to {last}") : null,
                (layer.Attribute ?? layer.Lookup?.Column) is { } column ? Tr($"column {column}") : null,
                layer.FillKm is { } km ? Tr($"gaps filled within {km} km") : null,
            ];
            string range =
                layer.IsShare || layer.Classes is not null || layer.Unit == "classes" || values.Count == 0
                    ? ""
                    : Tr($"{values.Min:G4} to {values.Max:G4} {UnitName(layer.OwnUnit)}");
            return new([
                NameOf(layer.Name),
                source,
                string.Join(Tr("; "), readAs.OfType<string>()),
                CheckText.InWords(layer.Resampling),
                range,
                range == "" ? "" : mean,
                opinion is null ? "" : Tr($"{opinion.Low:0.#} to {opinion.High:0.#} {UnitName(opinion.Unit)}"),
                layer.Error,
            ]);
        }
        IEnumerable<PageRow> rows = settings
            .Layers.Index()
            .Where(layer => !layer.Item.IsConstantParameter)
            .Select(layer => Row(layer.Item, layer.Index));
        return new(
            [
                Tr("Layer"),
                Tr("Source"),
                Tr("Read as"),
                Tr("Resampling"),
                settings.JobType.OwnLands is null ? Tr("Under cropland") : Tr("Values"),
                Tr("Mean"),
                Tr("Expected"),
                Tr("Error"),
            ],
            rows,
            TextColumns: 8
        );
    }

    /// <summary>Symbols are the same in every language, but words are not.</summary>
    private static string UnitName(string unit) =>
        Language.IsChinese
            ? Regex.Replace(unit.Replace("degC", "°C", StringComparison.Ordinal), "[a-z]{3,}|yr", word =>
                Term(word.Value)
            )
            : unit;
}
