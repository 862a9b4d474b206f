using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.Page;

/// <summary>What the page of any job says of its run. The templates know it as <c>run</c>.</summary>
internal sealed class PageFrame(Result result, FigureFiles figures)
{
    /// <summary>What bears on this share of the land belongs beside the headline.</summary>
    public const double Serious = 0.1;

    /// <summary>The selected regions, or else the run file.</summary>
    public string Name =>
        (result.Settings.Regions is { Only: [_, ..] only } ? only : result.Settings.Regions?.Where)
            is { Length: < 4 } names
            ? string.Join(", ", names)
            : Path.GetFileName(result.Manifest.RunFile);

    public string? Title => result.Settings.Output.Title;

    public string Version => result.Manifest.Program;

    public string Gdal => result.Manifest.Gdal;

    public IEnumerable<string> Alarms => WarningsOf(result, Severity.Alarm);

    public IEnumerable<string> Warnings => WarningsOf(result);

    public IEnumerable<string> Cautions
    {
        get
        {
            double allHa = result.Summary[Tally.CroplandHa];
            double missing = result.Summary[Tally.IncompleteHa] / allHa;
            if (missing >= Serious)
                yield return Tr(
                    $"{Messages.Percent(missing)} of the cropland lacks an input, and is in none of these figures."
                );
            if (result.FilledHa(result.TotalZone) / allHa is >= Serious and double filled)
                yield return Tr(
                    $"On {Messages.Percent(filled)} of the cropland an input was filled from a second layer or a neighbouring cell."
                );
        }
    }

    public PageTable Inputs => InputTable.Of(result.Summary);

    /// <summary>Every file of the result that a reader may want, by kind.</summary>
    public IEnumerable<object> Files
    {
        get
        {
            Settings settings = result.Settings;
            IEnumerable<string> tables = new ResultWriter()
                .Files(settings)
                .Where(name =>
                    Path.GetExtension(name) is ".csv" or ".xlsx" or ".qgz"
                    || (Path.GetExtension(name) == ".gpkg" && settings.Regions is not null)
                );
            (string Title, IEnumerable<string> Names)[] kinds =
            [
                (Tr("Tables and GIS files"), tables.Append(RunRecord.Name)),
                (Tr("Figures"), figures.Written),
                (Tr("Maps"), settings.Output.Maps.Select(map => map.File)),
            ];
            static object LinkTo(string name) =>
                new
                {
                    Name = Path.GetFileName(name),
                    Link = string.Join('/', name.Split('/').Select(Uri.EscapeDataString)),
                };
            return kinds
                .Where(kind => kind.Names.Any())
                .Select(kind => new { kind.Title, Links = kind.Names.Select(LinkTo) });
        }
    }

    /// <summary>For a page or workbook that is handed on: files are named without their folders.</summary>
    public static IEnumerable<string> WarningsOf(Result result, Severity? only = null)
    {
        Manifest manifest = result.Manifest;
        IEnumerable<string?> paths =
        [
            manifest.RunFile,
            result.Settings.Regions?.Path,
            result.Settings.Regions?.Groups,
            .. manifest.Inputs.Select(input => input.Path),
            .. result.Settings.Layers.SelectMany(layer => layer.Paths),
            .. result.Warnings.SelectMany(warning => warning.Places).Select(place => place.File),
        ];
        string[] folders =
        [
            .. paths
                .OfType<string>()
                .Select(path => path[..(path.LastIndexOfAny(['/', '\\']) + 1)])
                .Where(folder => folder.Length > 3)
                .Distinct()
                .OrderByDescending(folder => folder.Length),
        ];
        return result
            .Warnings.Where(warning => only is null || warning.Severity == only)
            .Select(warning =>
                folders.Aggregate(warning.Text, (text, folder) => text.Replace(folder, "", StringComparison.Ordinal))
            );
    }
}
