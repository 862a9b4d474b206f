using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;

namespace GridSoc.Reporting.Tables;

/// <summary>Readable headings for the columns of the CSV tables, which workbooks and the GeoPackage share.</summary>
internal static class ColumnTitles
{
    /// <summary>A column is a land class, a quantity and what is given of it. A field of the regions keeps its name.</summary>
    public static string Of(string column, Result result)
    {
        if (result.Settings.Regions?.Fields?.Contains(column) == true)
            return column;
        string? land = Array.Find(result.Settings.Lands, name =>
            column.StartsWith($"{name}_", StringComparison.Ordinal)
        );
        string rest = land is null ? column : column[(land.Length + 1)..];
        Quantity? quantity = result
            .Schema.Quantities.Concat(result.Schema.Job.Quantities)
            .Concat(Others())
            .Where(own => rest.StartsWith(own.Column, StringComparison.Ordinal))
            .MaxBy(own => own.Column.Length);
        string title = quantity is null ? OfOther(rest) : OfQuantity(quantity, rest[quantity.Column.Length..]);
        return land is null ? title : Tr($"{Names.Capital(Term(land))}: {title}");
    }

    /// <summary>The same table with such headings, and with its levels and land classes in words.</summary>
    public static Sheet ForReaders(this Sheet table, Result result)
    {
        bool[] isWord = [.. table.Header.Select(name => name is "level" or "land" or "from" or "caution")];
        return new(
            [.. table.Columns.Select(column => column with { Name = Of(column.Name, result) })],
            table.Rows.Select(row =>
                row.Select((cell, i) => isWord[i] && cell is string word ? Term(word) : cell).ToArray()
            )
        );
    }

    private static Quantity[] Others() =>
        [
            new("stock", Tr("Stock")),
            new("gain", Tr("Gain")),
            new("gain_over_baseline", Tr("Over baseline")),
            new("capped_gain", Tr("Gain up to saturation")),
        ];

    private static string OfQuantity(Quantity quantity, string ending)
    {
        (string Ending, string Unit)[] forms =
        [
            ("_ha_yr", $"{quantity.UnitPerHa}/yr"),
            ("_ha", quantity.UnitPerHa),
            ("_co2", "t CO₂"),
            ("", quantity.Unit),
        ];
        (string form, string unit) = forms.First(known => ending.StartsWith(known.Ending, StringComparison.Ordinal));
        string what = ending[form.Length..] switch
        {
            "" => "",
            "_sd" => " ±",
            "_sd_independent" => Tr(" ±, if independent"),
            "_sd_correlated" => Tr(" ±, as correlated"),
            "_p05" => ", 5 %",
            "_p95" => ", 95 %",
            string other => $", {other[1..]}",
        };
        return $"{quantity.Heading}{what} ({unit})";
    }

    private static string OfOther(string column) =>
        column switch
        {
            "level" => Tr("Level"),
            "name" => Tr("Name"),
            "land" => Tr("Land"),
            "scenario" => Tr("Scenario"),
            "year" => Tr("Year"),
            "from_year" => Tr("First year"),
            "to_year" => Tr("Second year"),
            "from" => Names.Capital(Tr("from")),
            ['t', 'o', '_', .. string category, '_', 'h', 'a'] => Tr($"To {Term(category)} (ha)"),
            "calendar_year" => Tr("Calendar year"),
            "group_name" => Names.Capital(Term(Zone.GroupLevel)),
            "caution" => Tr("Caution"),
            "area_ha" => $"{Tr("Area")} (ha)",
            "missing_area_ha" => $"{Tr("Missing")} (ha)",
            "filled_area_ha" => $"{Tr("Filled")} (ha)",
            "left_out_area_ha" => $"{Tr("Left out")} (ha)",
            "extrapolated_area_ha" => $"{Tr("Extrapolated")} (ha)",
            "frozen_area_ha" => $"{Tr("Frozen")} (ha)",
            "out_of_range_area_ha" => $"{Tr("Out of range")} (ha)",
            "unstable_area_ha" => $"{Tr("Unstable")} (ha)",
            "masked_area_ha" => $"{Tr("Masked")} (ha)",
            "above_saturation_area_ha" => $"{Tr("Above saturation")} (ha)",
            _ => Names.Capital(column.Replace("_ha", " (ha)", StringComparison.Ordinal).Replace('_', ' ')),
        };
}
