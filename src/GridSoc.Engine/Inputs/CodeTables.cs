using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Inputs;

/// <summary>
/// The values of a map of codes, such as soil units, from its attribute table or from a table that the run file names.
/// </summary>
internal static partial class CodeTables
{
    /// <summary>HWSD 2 gives each unit's layers in rows of their own, between these depths in cm.</summary>
    private const string TopColumn = "TOPDEP",
        BottomColumn = "BOTDEP";

    /// <summary>
    /// Gives a code's value in the layer's own unit, or NaN. Null if the layer's cells are its values.
    /// </summary>
    public static Func<double, double>? For(LayerSpec spec, RasterFile raster, double depthCm, Findings findings)
    {
        Dictionary<double, double>? values = spec switch
        {
            { Attribute: { } column } => FromAttributes(spec, raster, column),
            { Lookup: { } lookup } => FromTable(spec, lookup, depthCm, findings),
            _ => null,
        };
        return values is null ? null : code => values.GetValueOrDefault(code, double.NaN);
    }

    private static Dictionary<double, double> FromAttributes(LayerSpec spec, RasterFile raster, string name)
    {
        AttributeTable table = raster.ReadAttributes()
            ?? throw new InputException(Messages.NoAttributeTable(raster.Path));
        int column = Array.FindIndex(table.Columns, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (column < 0 || table.Rows.Values.All(row => AttributeTable.Number(row[column]) is null))
            throw new InputException(
                Messages.AttributeUnknown(
                    raster.Path,
                    name,
                    Spelling.Suggest(name, table.DataColumns),
                    Messages.Some(table.DataColumns, 30)
                )
            );
        double ValueOf(string[] row) =>
            AttributeTable.Number(row[column]) is { } given && !spec.Nodata.Contains(given)
                ? spec.Convert(given)
                : double.NaN;
        return table.Rows.ToDictionary(row => row.Key, row => ValueOf(row.Value));
    }

    private static Dictionary<double, double> FromTable(
        LayerSpec spec,
        Lookup lookup,
        double depthCm,
        Findings findings
    )
    {
        string[] needed = lookup.Weight is null
            ? [lookup.Key, lookup.Column]
            : [lookup.Key, lookup.Column, lookup.Weight];
        var table = Table.Read(new(lookup.Table, spec.Encoding), findings, needed);
        int key = table.Column(lookup.Key),
            column = table.Column(lookup.Column);
        bool hasLayers =
            table.Column(TopColumn) >= 0 && table.Column(BottomColumn) >= 0 && spec.Kind.Nature != LayerNature.Share;
        var anyDepth = new Interval(0, 10_000);
        if (spec.Scale is null)
            table.CheckUnit(column, spec.Unit.Name, isWater: spec.Kind.Nature == LayerNature.WaterTotal);
        WarnOfRowsWithoutKey(table, key, column, findings);
        List<double> notFilled = [];

        Dictionary<double, double> values = [];
        foreach (
            IGrouping<double?, Row> unit in table
                .Rows.GroupBy(row => table.Number(row, key))
                .Where(unit => unit.Key is not null)
        )
        {
            List<(Row Row, double Value, double Share, double Top, double Bottom)> parts = [];
            foreach (Row row in unit)
            {
                if (table.Number(row, column) is not { } given || spec.Nodata.Contains(given))
                    continue;
                double share = lookup.Weight is null
                    ? 1
                    : table.Number(row, lookup.Weight, new(0, double.MaxValue), required: true) ?? 0;
                double top = hasLayers ? table.Number(row, TopColumn, anyDepth, required: true) ?? 0 : 0;
                double bottom = hasLayers ? table.Number(row, BottomColumn, anyDepth, required: true) ?? 0 : depthCm;
                if (top < depthCm && share > 0)
                    parts.Add((row, spec.Convert(given), share, top, bottom));
            }
            if (
                lookup.Weight is null
                && parts
                    .GroupBy(part => part.Top)
                    .FirstOrDefault(layer => layer.DistinctBy(part => part.Value).Count() > 1)
                    is { } rows
            )
                table.Report(rows.Last().Row, column, Messages.CodeHasSeveralValues(unit.Key, rows.First().Row.Line));
            if (hasLayers && parts.Count > 0 && !FillDepth([.. parts.Select(part => (part.Top, part.Bottom))], depthCm))
                notFilled.Add(unit.Key!.Value);
            values[unit.Key!.Value] = Mean(
                spec,
                [.. parts.Select(part => (part.Value, part.Share, part.Top, part.Bottom))],
                depthCm
            );
        }
        if (notFilled.Count > 0)
            findings.Add(
                Messages.LookupLeavesDepthOpen(
                    table.Path,
                    notFilled.Count,
                    values.Count,
                    depthCm,
                    Messages.Some(notFilled.Select(code => $"{code}"))
                )
            );
        bool hasSeveralRows = table.Rows.Length > values.Count;
        if (
            !hasLayers
            && hasSeveralRows
            && table.UnusedColumns().Where(name => TellsRowsApart().IsMatch(name)).ToArray() is [_, ..] unused
        )
            findings.Add(Messages.LookupColumnsUnused(table.Path, Messages.Some(unused)));
        return values;
    }

    /// <summary>A spreadsheet saves a merged cell on its first row only.</summary>
    private static void WarnOfRowsWithoutKey(Table table, int key, int column, Findings findings)
    {
        string[] lines =
        [
            .. table
                .Rows.Where(row => table.Number(row, key) is null && row[column].Any(char.IsAsciiDigit))
                .Select(row => $"{row.Line}"),
        ];
        if (lines.Length > 0)
            findings.Add(Messages.RowsLackKey(table.Path, lines.Length, table.Header[key], Messages.Some(lines)));
    }

    private static bool FillDepth((double Top, double Bottom)[] layers, double depthCm)
    {
        double filled = 0;
        foreach ((double top, double bottom) in layers.Order())
            if (top <= filled)
                filled = Math.Max(filled, bottom);
        return filled >= depthCm;
    }

    [GeneratedRegex(
        @"^((top|bot|bottom|upper|lower)[ _]?(dep[a-z]*|cm)?|depth.*|hzdep.*|layer|horizon|year|深度|层次|年份)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TellsRowsApart();

    /// <summary>
    /// Weighted by share and by thickness. Impossible values, such as HWSD's negative codes for water and rock, count
    /// only if there is no other.
    /// </summary>
    private static double Mean(
        LayerSpec spec,
        (double Value, double Share, double Top, double Bottom)[] parts,
        double depthCm
    )
    {
        (double Value, double Share, double Top, double Bottom)[] possible = spec.Classes is null
            ? [.. parts.Where(part => spec.Kind.Possible.Contains(part.Value))]
            : parts;
        if (possible.Length == 0)
            return parts.Length == 0 ? double.NaN : parts[0].Value;
        if (spec.Classes is not null)
            return possible.MaxBy(part => part.Share).Value;
        double sum = 0,
            weights = 0;
        foreach ((double value, double share, double top, double bottom) in possible)
        {
            double weight = share * (Math.Min(bottom, depthCm) - top);
            // A layer's stock is spread over its thickness, and added up again to the depth.
            sum += weight * (spec.Kind.Nature == LayerNature.SoilStock ? value * depthCm / (bottom - top) : value);
            weights += weight;
        }
        return sum / weights;
    }
}
