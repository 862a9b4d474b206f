using System.Collections;
using System.Net;
using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Saturation;
using Scriban;
using Scriban.Runtime;

namespace GridSoc.Reporting.Page;

/// <summary>A figure's panels as PNGs in base 64.</summary>
internal sealed record PageFigure(int Columns, PagePanel[] Panels);

internal sealed record PagePanel(string Title, int Width, int Height, string Png);

/// <summary>report.html: one file with its styles, script and pictures inside.</summary>
internal static class ReportPage
{
    public static Template Template => field ??= Template.Parse(Resource("report.sbnhtml"));

    public static void Write(string path, Headline h, IReadOnlyDictionary<string, PageFigure> figures)
    {
        RunResult result = h.Result;
        var tables = new PageTables(h);
        (string[] counted, string[] notCounted) = Prose.Errors(result.Settings);
        int regions = result.Manifest.Zones.Count(zone => zone.Level == Engine.Planning.Zone.Region);
        var model = (ScriptObject)
            Escaped(
                new
                {
                    Name = result.Settings.Regions?.Only is { Length: > 0 and < 4 } only
                        ? string.Join(", ", only)
                        : Path.GetFileName(result.Manifest.RunFile),
                    Version = result.Manifest.Program,
                    result.Manifest.Gdal,
                    Model = result.Settings.Model.Name,
                    Depth = $"{result.Settings.Model.DepthCm}",
                    Grid = $"{result.Settings.Grid.ToGrid()}",
                    Lead = Prose.Lead(h),
                    Cards = Enum.GetValues<Stock>()
                        .Select(stock => new
                        {
                            Title = stock switch
                            {
                                Stock.Existing => "Existing carbon",
                                Stock.Saturation => "At saturation",
                                _ => "Potential",
                            },
                            Value = h.Carbon.Format(result.Total[stock].Tonnes.Value),
                            Sd = h.Carbon.Format(result.Total[stock].Tonnes.Sd),
                            h.Carbon.Unit,
                            Density = Scale.Density.Format(result.Total[stock].TonnesPerHa),
                        }),
                    ErrorsCounted = h.ErrorsCounted(),
                    Independent = $"{result.Total.Potential.TonnesSdIndependent / h.Carbon.Size:0.#####} {h.Carbon.Unit}",
                    Shared = $"{h.Carbon.Format(result.Total.Potential.Tonnes.Sd)} {h.Carbon.Unit}",
                    Variance = string.Join(
                        ", ",
                        RunFigures
                            .VarianceShares(result.Summary.Pictures!)
                            .Select(s => $"{s.Source} {100 * s.Share:F0} %")
                    ),
                    h.ZonesAre,
                    Lands = h.Lands.Reverse().Select(Names.Of),
                    HasRegions = regions > 0,
                    RegionsShown = regions > PageTables.MostRegions
                        ? $"The {PageTables.MostRegions:N0} regions with most cropland; "
                            + $"regions.csv has all {regions:N0}."
                        : "",
                    Areas = tables.Areas(),
                    Stocks = tables.StocksByLand(),
                    Regions = tables.Regions(),
                    Trust = tables.Trust(),
                    Inputs = tables.Inputs(),
                    Practices = tables.Practices(),
                    Scenarios = tables.Scenarios(),
                    Presets = result.Settings.Scenarios.SelectMany(s =>
                        s.Presets.Select(preset => $"In {s.Name}, {preset}.")
                    ),
                    Counted = counted,
                    NotCounted = notCounted,
                    Alarms = result.Warnings.Where(warning =>
                        warning.StartsWith("CHECK", StringComparison.Ordinal)
                        || warning.Contains(LayerInfo.SampleNote, StringComparison.Ordinal)
                    ),
                    result.Warnings,
                    Methods = Prose.Methods(h),
                    References = Prose.References(result.Settings),
                }
            )!;
        var pictures = new ScriptObject();
        foreach ((string name, PageFigure figure) in figures)
            pictures[name] = Escaped(figure);
        (model["figures"], model["style"], model["script"]) = (pictures, Resource("report.css"), Resource("report.js"));
        var context = new TemplateContext { LoopLimit = 0, LimitToString = 0 };
        context.PushGlobal(model);
        File.WriteAllText(path, Template.Render(context));
    }

    /// <summary>
    /// All data reaches the template through this, with every text escaped, so no place in the template can forget to.
    /// </summary>
    private static object? Escaped(object? value)
    {
        switch (value)
        {
            case null or bool or int:
                return value;
            case string text:
                return WebUtility.HtmlEncode(text).Replace(" %", "&nbsp;%", StringComparison.Ordinal);
            case double number:
                return double.IsFinite(number) ? $"{number:G10}" : "";
            case IEnumerable items:
                return new ScriptArray(items.Cast<object?>().Select(Escaped));
            default:
                var members = new ScriptObject();
                foreach (System.Reflection.PropertyInfo property in value.GetType().GetProperties())
                    members[StandardMemberRenamer.Rename(property)] = Escaped(property.GetValue(value));
                return members;
        }
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
