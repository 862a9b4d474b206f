using System.Collections;
using System.Net;
using System.Reflection;
using System.Text;
using GridSoc.Diagnostics;
using GridSoc.Reporting.Figures;
using Scriban;
using Scriban.Runtime;

namespace GridSoc.Reporting.Page;

/// <summary>Fills the page's template, and puts its styles, script and pictures inside.</summary>
internal static class PageRenderer
{
    private const int LongestName = 80;

    /// <summary>Where the map's data go. No escaped text can look like it.</summary>
    private const string DataMark = "<!--explorer-data-->";

    /// <summary>A name that stands on the page many times. The tables for Excel have it whole.</summary>
    public static string Shortened(string name) =>
        name.Length <= LongestName ? name : string.Concat(name.EnumerateRunes().Take(LongestName - 1)) + "…";

    /// <summary>A page's template, after the parts that all pages share.</summary>
    public static Template Load(string page) => Template.Parse(Resource("parts.sbnhtml") + Resource($"{page}.sbnhtml"));

    public static void Write(
        string path,
        Template template,
        object model,
        FigureFiles figures,
        Explorer? explorer = null
    )
    {
        var pictures = new ScriptObject();
        foreach ((string name, PageFigure figure) in figures.OnPage)
            pictures[name] = Escaped(figure);
        var globals = (ScriptObject)Escaped(model)!;
        globals["figures"] = pictures;
        globals["map"] = explorer is null ? null : Escaped(new { explorer.Notes, explorer.HasRegions });
        globals["language"] = Language.IsChinese ? "zh-Hans" : "en";
        globals["style"] = Resource("report.css");
        globals["script"] = Resource("report.js");
        globals["explorer_script"] = Resource("explorer.js");
        globals.Import("tr", Translate);
        var context = new TemplateContext { LoopLimit = 0, LimitToString = 0 };
        context.PushGlobal(globals);
        string[] parts = template.Render(context).Split(DataMark);

        using FileStream file = File.Create(path);
        file.Write(Encoding.UTF8.GetBytes(parts[0]));
        if (explorer is null)
            return;
        file.Write(explorer.Json.Span);
        file.Write(Encoding.UTF8.GetBytes(parts[1]));
    }

    /// <summary>The arguments come from the model, so they are escaped already.</summary>
    private static string Translate(string english, params string[] arguments) => Fill(english, arguments);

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
                foreach (PropertyInfo property in value.GetType().GetProperties())
                    members[StandardMemberRenamer.Rename(property)] = Escaped(property.GetValue(value));
                return members;
        }
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageRenderer).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
