using System.Globalization;
using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Text;

/// <summary>
/// Reads a table's numbers. Whether 1,234 is about one or about a thousand is settled by the table's other cells, or
/// refused.
/// </summary>
internal sealed partial class NumberText
{
    private static readonly string[] Blanks = ["", "NA", "N/A", "#N/A", "NAN", "NULL", "NONE", "-", "–", "—", "."];

    private readonly char separator;

    /// <summary>
    /// The decimal marks that the table's clear numbers have. Most tables have no unclear one, and are never searched.
    /// </summary>
    private readonly Lazy<string[]> marks;

    public NumberText(IEnumerable<string> cells, char separator)
    {
        this.separator = separator;
        marks = new(() =>
            [
                .. cells
                    .Select(Letters.Narrowed)
                    .Where(cell => !Unclear().IsMatch(cell))
                    .Select(cell => Decimal().Match(cell).Groups[1].Value)
                    .Distinct(),
            ]
        );
    }

    public (double? Value, Diagnostic? Problem) Parse(string cell)
    {
        if (Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase))
            return (null, null);
        string text = cell.Narrowed().Replace('−', '-').TrimStart('\'');
        if (Unclear().IsMatch(text))
        {
            bool decimalComma = marks.Value.Contains(","),
                decimalPoint = marks.Value.Contains(".");
            bool comma = text.Contains(',', StringComparison.Ordinal);
            if (comma ? decimalComma == decimalPoint : !decimalPoint && (decimalComma || separator == ';'))
                return (null, Messages.NumberAmbiguous(cell));
            text = text.Replace(",", decimalComma ? "." : "", StringComparison.Ordinal);
        }
        else if (Grouped().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal);
        }
        return
            double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? (value, null)
            : (null, Messages.NotANumber(cell));
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Unclear();

    [GeneratedRegex(@"^[-+−]?(?:\d*|\d{1,3}(?:[., ]\d{3})+(?![.,]\d{3}$))([.,])\d+$")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$")]
    private static partial Regex Grouped();
}
