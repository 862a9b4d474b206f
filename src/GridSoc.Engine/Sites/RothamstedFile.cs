using System.Globalization;
using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Sites;

/// <summary>The layout of Rothamsted's RothC_input.dat: each set of numbers stands under a line that names them.</summary>
internal sealed partial class RothamstedFile
{
    private readonly string path;
    private readonly Findings findings;
    private readonly Row[] lines;

    public RothamstedFile(TableFile file, Findings findings)
    {
        path = file.Path;
        this.findings = findings;
        string text = TextFile.Decode(path, TextFile.ReadBytes(path, Limits.TableBytes), findings, file.Encoding);
        lines =
        [
            .. text.Split('\n')
                .Select((line, i) => new Row(i + 1, [.. Word().Matches(line).Select(word => word.Value)]))
                .Where(line => line.Cells.Length > 0),
        ];
    }

    /// <summary>The line below the one that starts with these two names; null if there is none.</summary>
    public Row? Under(string first, string second) =>
        Find(first, second) is >= 0 and int names ? lines.ElementAtOrDefault(names + 1) : null;

    /// <summary>Null if no line names the months' columns.</summary>
    public Table? Months() =>
        Find("year", "month|modern") is >= 0 and int header
            ? new(path, lines.ElementAtOrDefault(header - 1), lines[header], lines.Skip(header + 1), ' ', findings)
            : null;

    public double Number(Row line, int column, Interval possible) =>
        double.TryParse(line[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && possible.Contains(value)
            ? value
            : throw new InputException(
                Messages.RothamstedNumber(path, line.Line, column + 1, line[column], possible.ToString())
            );

    private int Find(string first, string second) =>
        Array.FindIndex(lines, line => TableHeader.IsNamed(line[0], first) && TableHeader.IsNamed(line[1], second));

    /// <summary>A unit in brackets, and the older heading "C inp", have spaces in them.</summary>
    [GeneratedRegex(@"\([^()]*\)|C\sinp|\S+")]
    private static partial Regex Word();
}
