using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo;
using nietras.SeparatedValues;

namespace GridSoc.Reporting.Stored;

/// <summary>A row of a table that GridSoc wrote. It throws <see cref="FormatException"/> or <see cref="KeyNotFoundException"/> if that was changed.</summary>
internal sealed class StoredRow(Dictionary<string, string> cells)
{
    public IEnumerable<string> Columns => cells.Keys;

    public Zone Zone => new(Text("level"), Text("name"));

    /// <summary>NaN for an empty cell.</summary>
    public double this[string column] =>
        cells[column] == ""
            ? double.NaN
            : double.Parse(cells[column], NumberStyles.Float, CultureInfo.InvariantCulture);

    public static IEnumerable<StoredRow> AllIn(string path)
    {
        if (!File.Exists(path))
            throw new InputException(Messages.FileMissing(path));
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);
        return [.. reader.Enumerate(row => Of(reader.Header, row))];
    }

    /// <summary>Without the apostrophe that keeps a spreadsheet from taking it as a formula.</summary>
    public string Text(string column) =>
        cells[column] is ['\'', '=' or '+' or '-' or '@' or '\t' or '\r', _, ..] ? cells[column][1..] : cells[column];

    private static StoredRow Of(SepReaderHeader header, SepReader.Row row)
    {
        Dictionary<string, string> cells = [];
        for (int column = 0; column < row.ColCount; column++)
            cells[header.ColNames[column]] = row[column].ToString();
        return new(cells);
    }
}
