namespace GridSoc.Science.Ipcc;

internal enum LandCategory
{
    Forest,
    Cropland,
    Grassland,
    Wetlands,
    Settlements,
    Other,
}

/// <summary>What a class of land is to the method. A level that is null has a factor of exactly 1.</summary>
internal sealed record LandSystem(
    LandCategory Category,
    string? LandUse = null,
    string? Management = null,
    string? Input = null
)
{
    public const string Cultivated = "cultivated",
        WithManure = "high_manure";

    /// <summary>The same land under the best practice. Only cultivated land has another, and land with manure keeps that.</summary>
    public LandSystem Under(Practices best) =>
        LandUse == Cultivated
            ? this with
            {
                Management = best.Management,
                Input = Input == WithManure ? Input : best.Input,
            }
            : this;
}

internal sealed record Practices(string Management, string Input);

/// <summary>One uncertain number, which every cell that uses it shares.</summary>
/// <param name="Factor">One of the constants.</param>
/// <param name="Level">A land use, management or input; for a reference stock, a soil class.</param>
/// <param name="Zones">The climate zones that share it.</param>
/// <param name="Value">A factor, or t C/ha.</param>
/// <param name="U95Pct">The half-width of its 95 % interval.</param>
/// <param name="Sources">How many programs confirm a default; null for the user's own.</param>
internal sealed record FactorRow(string Factor, string Level, int[] Zones, double Value, double U95Pct, int? Sources)
{
    public const string Reference = "soc_ref",
        LandUse = "land_use",
        Management = "management",
        Input = "input";

    /// <summary>The half-width of a 95 % interval, in standard deviations.</summary>
    public const double SdsIn95 = 1.96;
}

/// <summary>The reference stocks and the factors. Of two rows for one zone, the later counts.</summary>
internal sealed class FactorTable(FactorRow[] rows)
{
    public const int Absent = -1;

    public FactorRow[] Rows => rows;

    public int Find(string factor, string level, ClimateZone zone) =>
        Array.FindLastIndex(rows, row => row.Factor == factor && row.Level == level && row.Zones.Contains((int)zone));

    /// <summary>The rows whose product turns a reference stock into a system's equilibrium. Any may be <see cref="Absent"/>.</summary>
    public int[] RowsOf(LandSystem system, ClimateZone zone)
    {
        (string Factor, string? Level)[] levels =
        [
            (FactorRow.LandUse, system.LandUse),
            (FactorRow.Management, system.Management),
            (FactorRow.Input, system.Input),
        ];
        return [.. levels.Where(one => one.Level is not null).Select(one => Find(one.Factor, one.Level!, zone))];
    }
}
