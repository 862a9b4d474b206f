using GridSoc.Engine.Contract;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>Why land has no result. Each is also a bit of the quality map.</summary>
internal enum LeftOut
{
    No = 0,
    MissingInput = 1,
    OrganicSoil = 2,
    NoFactor = 4,
}

/// <summary>
/// A climate zone, a soil class and a history of systems. Its key, which shards store, has one letter for each of those two
/// and one for each map, whose number is 0 where that is not known.
/// </summary>
internal sealed class KindOfLand
{
    public const int ByEliminationBit = 8,
        OwnFactorBit = 16;

    public static readonly FlagBit[] Bits =
    [
        new((int)LeftOut.MissingInput, "water or missing input"),
        new((int)LeftOut.OrganicSoil, "organic soil"),
        new((int)LeftOut.NoFactor, "no default factor"),
        new(ByEliminationBit, "soil class by elimination"),
        new(OwnFactorBit, "montane factor of ours"),
    ];

    private readonly int[] reported;

    public KindOfLand(string key, IpccSettings settings, InventoryMethod method)
    {
        Key = key;
        reported = settings.Years;
        Zone = (ClimateZone)key[0];
        Soil = (SoilClass)key[1];
        Systems = key.AsSpan(2).Contains((char)CodeMeanings.None)
            ? null
            : [.. key[2..].Select(system => settings.Systems[system - 1])];
        if (Systems is null || Soil == SoilClass.Unknown)
            Reason = LeftOut.MissingInput;
        else if (Soil == SoilClass.Organic)
            Reason = LeftOut.OrganicSoil;
        else if (Zone == ClimateZone.Unknown)
            Reason = LeftOut.MissingInput;
        if (Reason != LeftOut.No)
            return;

        int? reference = method.MeasuredYear is null
            ? method.Table.Find(FactorRow.Reference, Names.Of(Soil), Zone)
            : null;
        var unit = new LandUnit(method, Zone, reference, Systems!);
        Unit = unit.HasFactors ? unit : null;
        Reason = unit.HasFactors ? LeftOut.No : LeftOut.NoFactor;
    }

    public string Key { get; }

    public ClimateZone Zone { get; }

    public SoilClass Soil { get; }

    /// <summary>By map; null if any map has water or no data.</summary>
    public LandSystem[]? Systems { get; }

    public LeftOut Reason { get; }

    /// <summary>Null if the land is left out.</summary>
    public LandUnit? Unit { get; }

    /// <summary>The figures of its <see cref="Unit"/> in each year that is reported.</summary>
    public UnitYear[] Years => field ??= Unit!.In(reported);
}
