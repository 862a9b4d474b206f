using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine;

/// <summary>One land type in one region, group or the total of the saturation job.</summary>
public sealed class RegionRow
{
    internal RegionRow(Zone zone, LandType land, Func<Stock, Total> totalOf)
    {
        Zone = zone;
        Land = land;
        AreaHa = totalOf(Stock.Existing).AreaHa;
        Existing = new(totalOf(Stock.Existing));
        Saturation = new(totalOf(Stock.Saturation));
        Potential = new(totalOf(Stock.Potential));
    }

    /// <summary>"region", "group" or "total".</summary>
    public string Level => Zone.Level;

    /// <summary>The region's or group's name, or "Total".</summary>
    public string Name => Zone.Name;

    /// <summary>Upland, paddy or both.</summary>
    public LandType Land { get; }

    /// <summary>The area that the stocks are for, without the missing area.</summary>
    public double AreaHa { get; }

    /// <summary>The area that lacks an input.</summary>
    public double MissingAreaHa { get; internal init; }

    /// <summary>The part of the area that lies outside the model's calibration range.</summary>
    public double ExtrapolatedAreaHa { get; internal init; }

    /// <summary>The carbon that the soil holds now.</summary>
    public CarbonStock Existing { get; }

    /// <summary>The carbon that it could hold.</summary>
    public CarbonStock Saturation { get; }

    /// <summary>Saturation less existing carbon; it can be negative.</summary>
    public CarbonStock Potential { get; }

    /// <summary>The potential of the cells that are below saturation, in t C.</summary>
    public double PositivePotentialT { get; internal init; }

    internal Zone Zone { get; }

    /// <summary>They are read when they are needed, because all zones' together may not fit in memory.</summary>
    internal Func<ZoneSums> ReadSums { get; init; } = null!;

    internal ZoneSums Sums => ReadSums();

    internal double FlooredHa { get; init; }

    internal double AboveSaturationHa { get; init; }

    internal CarbonStock this[Stock stock] =>
        stock switch
        {
            Stock.Existing => Existing,
            Stock.Saturation => Saturation,
            _ => Potential,
        };

    internal ZoneTotal ErrorsOf(Quantity quantity) => new(Sums, quantity, Names.Of(Land));
}

/// <summary>An amount of carbon over an area.</summary>
public sealed class CarbonStock
{
    internal CarbonStock(Total total)
    {
        Tonnes = new(total.Value, total.Sd);
        TonnesSdIndependent = total.SdIndependent;
        TonnesPerHa = new(total.Value / total.AreaHa, total.Sd / total.AreaHa);
    }

    /// <summary>
    /// The stock in t C. Its standard deviation is the upper bound, which holds if errors are fully correlated.
    /// </summary>
    public Estimate Tonnes { get; }

    /// <summary>The lower bound of the standard deviation, which holds if errors are independent.</summary>
    public double TonnesSdIndependent { get; }

    /// <summary>The density in t C/ha; NaN where the area is 0.</summary>
    public Estimate TonnesPerHa { get; }
}
