using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Units;

namespace GridSoc.Engine.Text;

/// <summary>The units of a table's columns: those that GridSoc reads them in, and those that the table states.</summary>
internal static partial class ColumnUnits
{
    /// <summary>By the end of a column's name. The first that fits counts.</summary>
    private static readonly (string Ending, string Unit)[] ByName =
    [
        ("plant_c", "t/ha/month"),
        ("manure_c", "t/ha/month"),
        ("rain", "mm/month"),
        ("pet", "mm/month"),
        ("evaporation", "mm/month"),
        ("temperature", "degC"),
        ("_t_ha_yr", "t/ha/yr"),
        ("_t_ha", "t/ha"),
        ("_g_kg", "g/kg"),
        ("_g_cm3", "g/cm3"),
        ("_pct", "%"),
        ("_mm", "mm"),
        ("_cm", "cm"),
        ("dep", "cm"),
        ("_m", "m"),
        ("_c", "degC"),
        ("year", "yr"),
    ];

    /// <summary>The unit that a column's name promises; null if it promises none.</summary>
    public static string? Of(string column)
    {
        string name = column.EndsWith("_sd", StringComparison.OrdinalIgnoreCase) ? column[..^3] : column;
        return Array.Find(ByName, known => name.EndsWith(known.Ending, StringComparison.OrdinalIgnoreCase)).Unit;
    }

    /// <summary>Whether a cell can stand in a row of units.</summary>
    public static bool IsUnit(string cell) =>
        UnitText.IsBlank(cell)
            ? cell != "1"
            : OtherWords().IsMatch(cell) || (!char.IsAsciiDigit(cell[0]) && UnitText.Parse(cell) is not null);

    /// <summary>The unit in brackets at the end of a heading, as in SOC (g/kg); empty if there is none.</summary>
    public static string InHeading(string heading) =>
        Bracketed().Match(heading.Narrowed()).Groups[1].Value is var unit && UnitText.Parse(unit) is not null
            ? unit
            : "";

    /// <summary>What to tell the user of a column that is stated in one unit and read in another; null if they agree.</summary>
    public static Diagnostic? Compare(string stated, string used, bool isWater)
    {
        Measure? Read(string unit) => isWater ? UnitText.Parse(unit)?.AsWaterDepth() : UnitText.Parse(unit);
        if (UnitText.IsBlank(stated) || Read(used) is not { } wanted)
            return null;
        if (Read(stated) is not { } given || given.Dimension != wanted.Dimension)
            return Messages.TableUnitUnused(stated, used);
        // The time that a row stands for often goes unsaid.
        bool sameTime =
            given.Per == wanted.Per
            || (given.Per, wanted.Per) is (TimeBase.None, >= TimeBase.Month) or (TimeBase.Year, TimeBase.None);
        return given.HasSizeOf(wanted) && sameTime ? null : Messages.TableUnitDiffers(stated, used);
    }

    [GeneratedRegex(@"^[\s(\[（]*(units?|单位|text|[nsew])[\s)\]）]*$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherWords();

    [GeneratedRegex(@"[(\[]([^(\[]+)[)\]]$")]
    private static partial Regex Bracketed();
}
