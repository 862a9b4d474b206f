using GridSoc.Diagnostics;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine;

/// <summary>A finished run.</summary>
public sealed class RunResult
{
    private readonly Result result;

    internal RunResult(Result result)
    {
        this.result = result;
        Warnings = [.. Diagnostics.Select(warning => warning.Text)];
        Rows =
        [
            .. from zone in Manifest.Zones.Index()
            from land in Settings.Lands
            select new RegionRow(zone.Item, land, new StockSums(Summary.Zone(zone.Index), land))
            {
                Errors = new(Method.Uncertainty, Summary, zone.Index, land),
            },
        ];
    }

    /// <summary>The folder that holds the maps and tables.</summary>
    public string Folder => result.Folder;

    /// <summary>The rows of regions.csv: regions, then groups, then the total, each by land type.</summary>
    public IReadOnlyList<RegionRow> Rows { get; }

    /// <summary>The row for all cropland in all regions.</summary>
    public RegionRow Total => Rows[^1];

    /// <summary>What a reader of the result should know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Result Whole => result;
    internal List<Diagnostic> Diagnostics => result.Warnings;
    internal Manifest Manifest => result.Manifest;
    internal Settings Settings => result.Settings;
    internal SaturationSettings Method => (SaturationSettings)Settings.JobSettings;
    internal Summary Summary => result.Summary;
    internal int TotalZone => Manifest.Zones.Length - 1;

    internal ScenarioSums Scenario(int zone, ScenarioInfo scenario, LandType land) =>
        SaturationSums.Of(Summary, zone, scenario, land);
}

/// <summary>One land type in one region, group or the total.</summary>
public sealed class RegionRow
{
    internal RegionRow(Zone zone, LandType land, StockSums sums)
    {
        (Level, Name, Land, Zone) = (zone.Level, zone.Name, land, zone);
        (AreaHa, MissingAreaHa, ExtrapolatedAreaHa, FlooredHa) = (
            sums.AreaHa,
            sums.MissingHa,
            sums.ExtrapolatedHa,
            sums.FlooredHa
        );
        (AboveSaturationHa, PositivePotentialT) = (sums.AboveSaturationHa, sums.PositivePotentialT);
        (Existing, Saturation, Potential) = (
            new(sums, Stock.Existing),
            new(sums, Stock.Saturation),
            new(sums, Stock.Potential)
        );
    }

    /// <summary>"region", "group" or "total".</summary>
    public string Level { get; }

    /// <summary>The region's or group's name, or "Total".</summary>
    public string Name { get; }

    /// <summary>Upland, paddy or both.</summary>
    public LandType Land { get; }

    /// <summary>The area that the stocks are for, without the missing area.</summary>
    public double AreaHa { get; }

    /// <summary>The area that lacks an input.</summary>
    public double MissingAreaHa { get; }

    /// <summary>The part of the area that lies outside the model's calibration range.</summary>
    public double ExtrapolatedAreaHa { get; }

    /// <summary>The carbon that the soil holds now.</summary>
    public CarbonStock Existing { get; }

    /// <summary>The carbon that it could hold.</summary>
    public CarbonStock Saturation { get; }

    /// <summary>Saturation less existing carbon; it can be negative.</summary>
    public CarbonStock Potential { get; }

    /// <summary>The potential of the cells that are below saturation, in t C.</summary>
    public double PositivePotentialT { get; }

    internal Zone Zone { get; }
    internal ZoneErrors Errors { get; init; } = null!;
    internal double FlooredHa { get; }
    internal double AboveSaturationHa { get; }

    internal CarbonStock this[Stock stock] =>
        stock switch
        {
            Stock.Existing => Existing,
            Stock.Saturation => Saturation,
            _ => Potential,
        };
}

/// <summary>An amount of carbon over an area.</summary>
public sealed class CarbonStock
{
    internal CarbonStock(StockSums sums, Stock stock)
    {
        (Tonnes, TonnesSdIndependent) = (sums.Total(stock), sums.IndependentSd(stock));
        TonnesPerHa = new(Tonnes.Value / sums.AreaHa, Tonnes.Sd / sums.AreaHa);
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
