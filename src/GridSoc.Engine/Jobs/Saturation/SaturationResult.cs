using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>A result of the saturation job, in that job's own terms.</summary>
internal sealed class SaturationResult
{
    public SaturationResult(Result result)
    {
        Whole = result;
        Lands = [.. Settings.Lands.Select(Names.Parse<LandType>)];
        Rows =
        [
            .. from zone in Manifest.Zones.Index()
            from land in Lands
            select RowOf(zone.Item, () => Summary.SumsOf(zone.Index), land),
        ];
    }

    public Result Whole { get; }

    /// <summary>Those that have an input, then cropland.</summary>
    public LandType[] Lands { get; }

    public IReadOnlyList<RegionRow> Rows { get; }

    public RegionRow Total => Rows[^1];

    public IEnumerable<string> Warnings => Whole.Warnings.Select(warning => warning.Text);

    public List<Diagnostic> Diagnostics => Whole.Warnings;

    public Manifest Manifest => Whole.Manifest;

    public Settings Settings => Whole.Settings;

    public SaturationSettings Method => (SaturationSettings)Settings.JobSettings;

    public Summary Summary => Whole.Summary;

    public int TotalZone => Whole.TotalZone;

    public ScenarioSums Scenario(int zone, ScenarioInfo scenario, LandType land) =>
        SaturationSums.Of(Summary.SumsOf(zone), scenario, land);

    private static RegionRow RowOf(Zone zone, Func<ZoneSums> readSums, LandType land)
    {
        ZoneSums sums = readSums();
        StockSums own = SaturationSums.Of(sums, land);
        return new(zone, land, stock => sums.Schema.Quantities[(int)stock].Read!(sums, Names.Of(land)))
        {
            MissingAreaHa = own[LandSum.MissingAreaHa],
            ExtrapolatedAreaHa = own[LandSum.ExtrapolatedAreaHa],
            FlooredHa = own[LandSum.FlooredAreaHa],
            AboveSaturationHa = own[LandSum.AboveSaturationAreaHa],
            PositivePotentialT = own[LandSum.PositivePotentialT],
            ReadSums = readSums,
        };
    }
}
