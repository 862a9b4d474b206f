using System.Collections;
using System.Net;
using System.Reflection;
using Scriban;
using Scriban.Runtime;

namespace GridSoc.Reporting.Page;

/// <summary>Fills the page's template, and puts its styles, script and pictures inside.</summary>
internal static class PageRenderer
{
    public static Template Template => field ??= Load("report");

    /// <summary>A page's template, after the parts that all pages share.</summary>
    public static Template Load(string page) => Template.Parse(Resource("parts.sbnhtml") + Resource($"{page}.sbnhtml"));

    public static string Render(Template template, object model, IReadOnlyDictionary<string, PageFigure> figures)
    {
        var pictures = new ScriptObject();
        foreach ((string name, PageFigure figure) in figures)
            pictures[name] = Escaped(figure);
        var globals = (ScriptObject)Escaped(model)!;
        globals["figures"] = pictures;
        globals["style"] = Resource("report.css");
        globals["script"] = Resource("report.js");
        var context = new TemplateContext { LoopLimit = 0, LimitToString = 0 };
        context.PushGlobal(globals);
        return template.Render(context);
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
