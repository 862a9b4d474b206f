using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Units;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Inputs;

/// <summary>A sign, in possible values under cropland, that the unit is wrong. A certain one refuses the run.</summary>
internal sealed record UnitHeuristic(Func<MapStatistics, bool> Applies, Diagnostic Advice, bool IsCertain = false);

/// <summary>A quantity of the world map, and what turns it into a layer's.</summary>
internal sealed record WorldBand(string Quantity, double Factor = 1);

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
    /// <summary>In English, for a reader.</summary>
    public string Title
    {
        get => field ?? Engine.Names.Capital(Key.Replace('_', ' '));
        init;
    }

    /// <summary>A pattern for the names of such files.</summary>
    public string Names { get; init; } = "";

    /// <summary>A pattern for names that fit <see cref="Names"/>, but are of another quantity.</summary>
    public string OtherNames { get; init; } = "(?!)";

    /// <summary>A pattern for names that say that a file holds something else, even where the user names it as this.</summary>
    public string ContraryNames { get; init; } = "(?!)";

    /// <summary>Whether its values are differences, which have no zero point: 0.5 K is 0.5 °C.</summary>
    public bool IsSpread { get; init; }

    /// <summary>Whether a cell without a value has none of it, and so counts as 0 in a mean over cells.</summary>
    public bool GapsAreZero { get; init; }

    /// <summary>Whether a value of exactly 0 on cropland is more likely a gap that nothing marks.</summary>
    public bool ZeroIsSuspect { get; init; }

    public UnitHeuristic[] Heuristics { get; init; } = [];

    /// <summary>What it is held against for a second opinion, if anything.</summary>
    public WorldBand? InWorldMap { get; init; }

    /// <summary>Whether the run file may leave <c>unit</c> out.</summary>
    public bool IsUnitless { get; init; }

    /// <summary>If its values alone cannot show its unit: why, in English.</summary>
    public string? UnitDoubt { get; init; }

    /// <summary>Whether a file that bears its name may be a map of classes instead.</summary>
    public bool MayHoldClasses { get; init; }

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

    public bool IsSoil => Nature is LayerNature.SoilProperty or LayerNature.SoilStock;

    /// <summary>
    /// The unit of a text such as °C, g kg-1 or mm/hr. It is one of <c>Units</c> if any means the same, and null if it is not
    /// understood or measures something else.
    /// </summary>
    public Unit? FindUnit(string text)
    {
        static string Squeezed(string name) => name.Narrowed().Replace(" ", "").Replace("_", "").ToUpperInvariant();
        if (Array.Find(Units, unit => Squeezed(unit.Name) == Squeezed(text)) is { } named)
            return named;
        if (MeasureOf(text) is not { } given)
            return null;
        (Unit Unit, Measure Measure)[] alike =
        [
            .. from unit in Units
            let measure = MeasureOf(unit.Name)
            where
                measure?.Dimension == given.Dimension && (measure.Per == TimeBase.None) == (given.Per == TimeBase.None)
            select (unit, measure),
        ];
        if (alike.Length == 0)
            return null;
        if (
            Array.Find(alike, known => known.Measure.HasSizeOf(given) && known.Measure.Per == given.Per).Unit is
            { } same
        )
            return same;
        (Unit usual, Measure ofUsual) = alike[0];
        return usual with
        {
            Name = text.Trim(),
            Scale = usual.Scale * given.Size * given.TimesInAYear / (ofUsual.Size * ofUsual.TimesInAYear),
            Offset = IsSpread ? 0 : usual.Offset + usual.Scale * (given.Zero - ofUsual.Zero) / ofUsual.Size,
            Per = usual.IsRate ? given.Per : TimeBase.None,
        };
    }

    private Measure? MeasureOf(string text)
    {
        bool isWater = Array.Exists(Units, unit => unit.IsRate);
        return isWater ? UnitText.Parse(text)?.AsWaterDepth() : UnitText.Parse(text);
    }
}
