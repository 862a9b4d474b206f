using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Inputs;

/// <summary>A unit that a layer may be in, and how it converts to the layer's own.</summary>
internal sealed record Unit(string Name, double Scale = 1, double Offset = 0)
{
    /// <summary>The value is an amount in a whole source cell, and becomes a share of that cell's area.</summary>
    public bool IsPerCell { get; init; }

    /// <summary>The value is water in a unit of time. <c>Scale</c> gives a year's.</summary>
    public bool IsRate { get; init; }

    /// <summary>The value is a region's water in km³, and becomes a depth once its cropland is known.</summary>
    public bool IsVolume { get; init; }
}

/// <summary>A sign, in possible values under cropland, that the unit is wrong. A certain one refuses the run.</summary>
internal sealed record UnitHeuristic(Func<MapStatistics, bool> Applies, Diagnostic Advice, bool IsCertain = false);

/// <summary>What a layer measures, which decides how several of its bands are joined.</summary>
internal enum LayerNature
{
    /// <summary>An error or a parameter.</summary>
    Other,

    /// <summary>Averaged over time, as temperature is.</summary>
    ClimateState,

    /// <summary>Added up over time, as rain is.</summary>
    WaterTotal,

    /// <summary>Averaged over depth, by thickness.</summary>
    SoilProperty,

    /// <summary>Added up over depth.</summary>
    SoilStock,

    /// <summary>A part of a cell's area.</summary>
    Share,
}

/// <summary>A quantity that a job can read.</summary>
/// <param name="Key">Its key under <c>[inputs]</c>.</param>
/// <param name="Nature">What it measures.</param>
/// <param name="Units">The first is the one that GridSoc computes in.</param>
/// <param name="Possible">Any other value is missing.</param>
/// <param name="Typical">Where the mean over cropland nearly always lies.</param>
internal sealed record LayerKind(string Key, LayerNature Nature, Unit[] Units, Interval Possible, Interval Typical)
{
    /// <summary>A pattern for the names of such files.</summary>
    public string Names { get; init; } = "";

    /// <summary>A pattern for names that fit <see cref="Names"/>, but are of another quantity.</summary>
    public string OtherNames { get; init; } = "(?!)";

    /// <summary>Whether a value of exactly 0 on cropland is more likely a gap that nothing marks.</summary>
    public bool ZeroIsSuspect { get; init; }

    public UnitHeuristic[] Heuristics { get; init; } = [];

    /// <summary>Whether the run file may leave <c>unit</c> out.</summary>
    public bool IsUnitless { get; init; }

    /// <summary>Whether it takes <c>depth_cm</c>, the depth that its values stand for.</summary>
    public bool HasDepth { get; init; }

    public bool IsShare => Nature == LayerNature.Share;

    public bool VariesInTime => Nature is LayerNature.ClimateState or LayerNature.WaterTotal;

    public string OwnUnit => Units[0].Name;

    /// <summary>The kind of any plain number in a range.</summary>
    public static LayerKind Plain(string key, Unit[] units, Interval possible) =>
        new(key, LayerNature.Other, units, possible, possible);

    public UnitHeuristic? HeuristicFor(MapStatistics values) =>
        values.Count == 0 ? null : Heuristics.FirstOrDefault(heuristic => heuristic.Applies(values));

    /// <summary>The unit of a name as people write it: °C, g kg-1, Mg/ha, percent.</summary>
    public Unit? FindUnit(string name) => Units.FirstOrDefault(unit => Simplified(unit.Name) == Simplified(name));

    /// <summary>
    /// The unit that a file's own label means; null if it is not known. A file may also label a time step's water by
    /// that step.
    /// </summary>
    public Unit? FindLabel(string label)
    {
        bool isStepTotal =
            Simplified(label) is "MMMONTH" or "MMMON" or "MMMO" or "KGM2" or "KGM2MONTH" or "KGM2YEAR" or "KGM2YR";
        return Nature == LayerNature.WaterTotal && isStepTotal ? Units[0] : FindUnit(label);
    }

    private static string Simplified(string unit)
    {
        string text = unit.Narrowed()
            .Replace("Mg", "t", StringComparison.Ordinal)
            .Replace("㎡", "m2", StringComparison.Ordinal);
        text = text.Replace('℃', 'C').Replace('⁻', '-').Replace('¹', '1').Replace('²', '2').Replace('³', '3');
        text = text.ToUpperInvariant()
            .Replace("**", "", StringComparison.Ordinal)
            .Replace("-1", "", StringComparison.Ordinal);
        text = string.Concat(text.Where(c => c is not (' ' or '/' or '^' or '°' or '-' or '_')));
        return text switch
        {
            "C" or "CELSIUS" or "DEGREESC" or "DEGREESCELSIUS" or "DEGREEC" or "DEGREECELSIUS" or "DEGCELSIUS" =>
                "DEGC",
            "KELVIN" or "DEGK" or "DEGREESK" => "K",
            "PERCENT" or "PCT" or "G100G" => "%",
            "MMD" => "MMDAY",
            "M3亩" or "立方米亩" => "M3MU",
            "MD" => "MDAY",
            "MMS" => "KGM2S",
            "MOFWATEREQUIVALENT" => "M",
            "KGCM2" => "KGM2",
            "MMYR" or "MMYEAR" or "MMA" => "MM",
            "TCHA" => "THA",
            _ => text,
        };
    }
}
