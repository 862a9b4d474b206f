using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Saturation;
using GridSoc.Reporting.Tables;
using GridSoc.Science;

namespace GridSoc.Reporting.RothC;

/// <summary>A RothC result's sums, as tables.</summary>
internal sealed class SequestrationTables
{
    private readonly Result result;

    public SequestrationTables(Result result)
    {
        this.result = result;
        Settings = (RothCSettings)result.Settings.JobSettings;
        Total = SumsOf(TotalZone, RothCLand.All);
        Area = Scale.ForArea(Total[RothCSum.AreaHa]);
        Carbon = Scale.ForCarbon(Math.Abs(Total.Gain(0)) + Math.Abs(Total.Gain(Settings.Protocol.MainScenario)));
    }

    public Result Result => result;

    public RothCSettings Settings { get; }
    public RothCSums Total { get; }
    public Scale Area { get; }
    public Scale Carbon { get; }

    public int TotalZone => result.Manifest.Zones.Length - 1;

    /// <summary>The number columns of sequestration.csv, from a land's sums and a scenario.</summary>
    public (Column Column, Func<RothCSums, int, double> Value)[] Columns =>
        field ??= [
            ("area_ha", (sums, _) => sums[RothCSum.AreaHa]),
            ("missing_area_ha", (sums, _) => sums[RothCSum.MissingAreaHa]),
            ("t0_t", (sums, _) => sums[RothCSum.StartT]),
            ("final_t", (sums, scenario) => sums[scenario, ScenarioSum.FinalT]),
            ("gain_t", (sums, scenario) => sums.Gain(scenario)),
            ("gain_over_bau_t", (sums, scenario) => sums.GainOverUsual(scenario)),
            ("frozen_area_ha", (sums, _) => sums[RothCSum.FrozenAreaHa]),
            ("out_of_range_area_ha", (sums, _) => sums[RothCSum.OutOfRangeAreaHa]),
            ("unstable_area_ha", (sums, _) => sums[RothCSum.UnstableAreaHa]),
            ("masked_area_ha", (sums, _) => sums[RothCSum.MaskedAreaHa]),
            .. Settings.Protocol.IsCapped ? CappedColumns : [],
            .. result.Settings.Fills
                ? [("filled_area_ha", (sums, _) => sums.FilledHa)]
                : ((Column, Func<RothCSums, int, double>)[])[],
        ];

    private static (Column, Func<RothCSums, int, double>)[] CappedColumns =>
        [
            ("capped_gain_t", (sums, scenario) => sums.CappedGain(scenario)),
            ("above_saturation_area_ha", (sums, scenario) => sums[scenario, ScenarioSum.AboveSaturationHa]),
        ];

    public RothCSums SumsOf(int zone, RothCLand land) => new(result.Summary.SumsOf(zone), land);

    /// <summary>A quantity with its errors; null for the gain of BAU over itself.</summary>
    public ZoneTotal? TotalOf(int zone, RothCLand land, int scenario, string quantity)
    {
        string name = Settings.Protocol.Scenarios[scenario];
        return Array.Find(result.Schema.Quantities, own => own.Name == quantity && own.Scenario == name) is { } found
            ? result.TotalOf(zone, found, Names.Of(land))
            : null;
    }

    public Estimate EstimateOf(int zone, RothCLand land, int scenario, string quantity) =>
        TotalOf(zone, land, scenario, quantity)?.Total is { } total ? new(total.Value, total.Sd) : new(0, double.NaN);

    /// <summary>What a scenario changes, in a few words.</summary>
    public string Describe(int scenario) =>
        scenario > ProtocolInfo.Ssm3 ? Settings.Protocol.Named![scenario - ProtocolInfo.OfFao.Length].Changes
        : Settings.Protocol.Gains[scenario - 1] is { } gain ? Tr($"+{100 * gain:G4} % input")
        : Tr("more input, by region");

    public Sheet Full() =>
        new Sheet(
            ["level", "name", "land", "scenario", .. Columns.Select(column => column.Column)],
            from zone in result.Manifest.Zones.Index()
            from land in Enum.GetValues<RothCLand>()
            let sums = SumsOf(zone.Index, land)
            from scenario in Settings.Protocol.Scenarios.Index()
            select (object?[])
                [
                    zone.Item.Level,
                    zone.Item.Name,
                    Names.Of(land),
                    scenario.Item,
                    .. Columns.Select(column => (object)column.Value(sums, scenario.Index)),
                ]
        ).WithFields(result);

    public PageTable Scenarios()
    {
        double areaHa = Total[RothCSum.AreaHa];
        Scale[] overUsual =
        [
            Carbon,
            new("t C/ha/yr", areaHa * Settings.Protocol.Years, 3),
            Carbon with
            {
                Unit = $"{Carbon.Unit}O₂",
                Size = Carbon.Size / ScenarioSheet.Co2PerCarbon,
            },
        ];
        PageRow Row(string name, int s) =>
            new([
                s is 0 or > ProtocolInfo.Ssm3 ? name : Tr($"{name} ({Describe(s)})"),
                $"{Total[s, ScenarioSum.FinalT] / areaHa:F2}",
                Carbon.Format(EstimateOf(TotalZone, RothCLand.All, s, RothCQuantities.Gain)),
                .. overUsual.Select(scale =>
                    (Cell)scale.Format(EstimateOf(TotalZone, RothCLand.All, s, RothCQuantities.OverUsual))
                ),
                .. Settings.Protocol.IsCapped
                    ? [Carbon.Format(Total.CappedGain(s)), Area.Format(Total[s, ScenarioSum.AboveSaturationHa])]
                    : (Cell[])[],
            ]);
        return new(
            [
                "",
                new(Tr("Final stock"), Scale.Density.Unit),
                new(Tr("Gain since T0"), Carbon.Unit),
                .. overUsual.Select(scale => new Heading(Tr("Over BAU"), scale.Unit)),
                .. Settings.Protocol.IsCapped
                    ? [new(Tr("Capped, since T0"), Carbon.Unit), new(Tr("Above saturation"), Area.Unit)]
                    : (Heading[])[],
            ],
            Settings.Protocol.Scenarios.Select(Row)
        );
    }

    public RegionalTables? Regions()
    {
        RegionalColumn[] columns =
        [
            new(Tr("Area"), "ha", "area_ha"),
            new("T0", "") { Scale = Scale.Density },
            new(Tr("BAU gain"), "t C"),
            .. Settings
                .Protocol.Scenarios[1..]
                .Select(name => new RegionalColumn(Tr($"{name} over BAU"), "t C")
                {
                    ScaleWith = RothCQuantities.OverUsual,
                }),
        ];
        Estimate[] ValuesOf(int zone, RothCLand land)
        {
            RothCSums sums = SumsOf(zone, land);
            return
            [
                new(sums[RothCSum.AreaHa], double.NaN),
                new(sums[RothCSum.StartT] / sums[RothCSum.AreaHa], double.NaN),
                .. Settings.Protocol.Scenarios.Select(
                    (_, s) => EstimateOf(zone, land, s, s == 0 ? RothCQuantities.Gain : RothCQuantities.OverUsual)
                ),
            ];
        }
        IEnumerable<RegionalRow> rows =
            from zone in result.Manifest.Zones.Index()
            from land in Enum.GetValues<RothCLand>()
                .Reverse()
                .Where(land => SumsOf(TotalZone, land)[RothCSum.AreaHa] > 0)
            select new RegionalRow(zone.Item, Names.Of(land), ValuesOf(zone.Index, land));
        return RegionalTables.Of(columns, rows, result.Settings.Regions?.Fields);
    }

    /// <summary>Each land class of the total.</summary>
    public PageTable Lands()
    {
        PageRow Row(string name, RothCSums sums) =>
            new([
                name,
                Area.Format(sums[RothCSum.AreaHa]),
                Scale.Density.Format(sums[RothCSum.StartT] / sums[RothCSum.AreaHa]),
                Carbon.Format(sums.Gain(0)),
                .. Enumerable
                    .Range(1, Settings.Protocol.Scenarios.Length - 1)
                    .Select(s => (Cell)Carbon.Format(sums.GainOverUsual(s))),
            ]);
        IEnumerable<PageRow> lands = Enum.GetValues<RothCLand>()
            .Where(land => SumsOf(TotalZone, land)[RothCSum.AreaHa] > 0)
            .Select(land =>
                Row(Names.Title(land), SumsOf(TotalZone, land)) with
                {
                    Level = land == RothCLand.All ? Zone.Total : "",
                }
            );

        return new(
            [
                "",
                new(Tr("Area"), Area.Unit),
                new("T0", Scale.Density.Unit),
                new(Tr("BAU gain"), Carbon.Unit),
                .. Settings.Protocol.Scenarios[1..].Select(name => new Heading(Tr($"{name} over BAU"), Carbon.Unit)),
            ],
            lands
        );
    }

    public PageTable Trust()
    {
        PageRow Row(string what, string meaning, RothCSum sum) => new([what, meaning, $"{Total[sum]:N0}"]);
        PageRow[] rows =
        [
            Row(Tr("Modelled"), Tr("It has a result, and is in the tables."), RothCSum.AreaHa),
            Row(Tr("Missing"), Tr("An input has no value. Left out."), RothCSum.MissingAreaHa),
            Row(Tr("Frozen"), Tr("Nothing decays or grows, or the stock is 0. Left out."), RothCSum.FrozenAreaHa),
            Row(
                Tr("Out of range"),
                Tr("A stock is negative, or over the protocol's limit. Left out."),
                RothCSum.OutOfRangeAreaHa
            ),
            Row(
                Tr("Unstable"),
                Tr("The scripts' step overshoots in some months. Kept; the warning below says how far off it is."),
                RothCSum.UnstableAreaHa
            ),
            Row(Tr("Masked"), Tr("Blank in some of FAO's maps, but kept in the tables."), RothCSum.MaskedAreaHa),
        ];
        return new(["", Tr("What it means"), new(Tr("Area"), "ha")], rows, TextColumns: 2);
    }
}
