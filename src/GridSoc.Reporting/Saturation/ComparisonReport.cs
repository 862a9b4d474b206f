using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Saturation;
using ScottPlot;

namespace GridSoc.Reporting.Saturation;

/// <summary>The table, figures and page of <c>gridsoc compare</c>.</summary>
internal sealed class ComparisonReport(Comparison comparison)
{
    public const string Page = "compare.html",
        Table = "attribution.csv";

    public static readonly string[] Files =
    [
        Page,
        Table,
        .. FigureFiles.OfChart("waterfall"),
        FigureFiles.PngOf("difference"),
    ];

    private readonly Amounts[] totals = comparison.StepsOf(
        (Zone.Total, comparison.First.Total.Name, LandType.Cropland)
    );
    private readonly Scale area = Scale.ForArea(comparison.First.Total.AreaHa);
    private readonly Scale carbon = Scale.ForCarbon(
        Math.Max(
            Math.Abs(comparison.First.Total.Potential.Tonnes.Value),
            Math.Abs(comparison.Second.Total.Potential.Tonnes.Value)
        )
    );

    public string ToText() =>
        new Sheet(["", Tr("Area"), Tr("Existing"), Tr("Saturation"), Tr("Potential")], TotalRows()).ToText(
            1,
            ["", area.Unit, carbon.Unit, carbon.Unit, carbon.Unit]
        );

    public void Write(Func<string, string> stage)
    {
        IEnumerable<object?[]> rows =
            from row in comparison.Rows
            from step in comparison.Steps.Zip(comparison.StepsOf(row))
            let amounts = step.Second
            select (object?[])
                [
                    row.Level,
                    row.Name,
                    Names.Of(row.Land),
                    step.First,
                    amounts.AreaHa,
                    amounts.ExistingT,
                    amounts.SaturationT,
                    amounts.PotentialT,
                ];
        new Sheet(
            ["level", "name", "land", "change", "area_ha", "existing_t", "saturation_t", "potential_t"],
            rows
        ).WriteCsv(stage(Table));

        var figures = new FigureFiles(stage, comparison.Warnings);
        figures.Add("waterfall", Waterfall);
        figures.Add("difference", DifferenceMaps);
        comparison.Warnings.AddRange(figures.Warnings);
        Heading[] headings =
        [
            "",
            new(Tr("Area"), area.Unit),
            new(Tr("Existing"), carbon.Unit),
            new(Tr("Saturation"), carbon.Unit),
            new(Tr("Potential"), carbon.Unit),
        ];
        var model = new
        {
            First = comparison.First.Manifest.RunFile,
            Second = comparison.Second.Manifest.RunFile,
            Names.Version,
            Lead = Lead(),
            Warnings = comparison.Warnings.Select(warning => warning.Text),
            Changes = new PageTable(
                headings,
                TotalRows().Select(row => new PageRow([.. row.Select(text => new Cell(text))]))
            ),
            Regions = Regions(),
        };
        PageRenderer.Write(stage(Page), PageRenderer.Load("comparison"), model, figures);
    }

    /// <summary>A change keeps the name of its key in the run file.</summary>
    private static string StepName(string step) =>
        step switch
        {
            Comparison.From => Tr("from"),
            Comparison.Together => Tr("together"),
            Comparison.To => Tr("to"),
            _ => step,
        };

    private string Format(Scale scale, double value, int step) =>
        (step > 0 && step < totals.Length - 1 && Math.Round(value / scale.Size, scale.Decimals) > 0 ? "+" : "")
        + scale.Format(value);

    private IEnumerable<string[]> TotalRows() =>
        totals.Select(
            (amounts, step) =>
                (string[])
                    [
                        StepName(comparison.Steps[step]),
                        Format(area, amounts.AreaHa, step),
                        Format(carbon, amounts.ExistingT, step),
                        Format(carbon, amounts.SaturationT, step),
                        Format(carbon, amounts.PotentialT, step),
                    ]
        );

    private string Lead()
    {
        string lead = Tr(
            $"The potential goes from {carbon.Format(totals[0].PotentialT)} to "
                + $"{carbon.Format(totals[^1].PotentialT)} {carbon.Unit}. "
        );
        int[] steps =
        [
            .. Enumerable.Range(1, totals.Length - 3).Where(step => double.IsFinite(totals[step].PotentialT)),
        ];
        if (totals.Length == 3)
            return lead + Tr("The run files differ in nothing that bears on it.");
        if (steps.Length == 0)
            return lead;
        int largest = steps.MaxBy(step => Math.Abs(totals[step].PotentialT));
        return lead
            + Tr($"The change that matters most is {comparison.Steps[largest]}: ")
            + $"{Format(carbon, totals[largest].PotentialT, largest)} {carbon.Unit}.";
    }

    private PageTable Regions()
    {
        (string Name, string Level, Amounts[] Steps)[] zones =
        [
            .. comparison
                .Rows.Where(row => row.Land == LandType.Cropland && row.Level != Zone.Total)
                .Select(row => (row.Name, row.Level, Steps: comparison.StepsOf(row)))
                .OrderBy(zone => zone.Level == Zone.Region)
                .ThenByDescending(zone => Math.Abs((zone.Steps[^1] - zone.Steps[0]).PotentialT))
                .Take(PageTables.MostRegions),
        ];
        var scale = Scale.ForCarbon(
            zones.Select(zone => Math.Abs(zone.Steps[^1].PotentialT)).DefaultIfEmpty().Average()
        );
        return new(
            ["", .. comparison.Steps.Select(step => new Heading(StepName(step), scale.Unit))],
            zones.Select(zone => new PageRow(
                [zone.Name, .. zone.Steps.Select((amounts, step) => new Cell(Format(scale, amounts.PotentialT, step)))],
                zone.Level
            ))
        );
    }

    private Figure Waterfall()
    {
        List<Bar> bars = [];
        double level = 0;
        foreach ((int step, Amounts amounts) in totals.Index())
        {
            bool isEnd = step == 0 || step == totals.Length - 1;
            double start = isEnd ? 0 : level,
                change = double.IsFinite(amounts.PotentialT) ? amounts.PotentialT / carbon.Size : 0;
            level = start + change;
            Color colour = isEnd ? Colors.Gray : Chart.Colour(change < 0 ? 0 : 2);
            bars.Add(
                new()
                {
                    Position = -step,
                    ValueBase = start,
                    Value = level,
                    FillColor = colour,
                    LineWidth = 0,
                    Orientation = Orientation.Horizontal,
                }
            );
        }
        string[] labels = [.. TotalRows().Select(row => $"{row[0]}  {row[^1]}")];
        void Fill(Plot plot)
        {
            plot.Add.Bars(bars.ToArray());
            plot.Axes.Left.SetTicks([.. bars.Select(bar => bar.Position)], labels);
        }
        return new(
            [
                Chart.Draw(
                    Tr("Potential, change by change"),
                    carbon.Unit,
                    "",
                    Fill,
                    height: 120 + 32 * bars.Count,
                    width: 680
                ),
            ],
            1
        );
    }

    private Figure? DifferenceMaps()
    {
        if (
            comparison.SecondOnFirstGrid is not { } second
            || second.Settings.Grid.All != comparison.First.Settings.Grid.All
        )
            return null;
        var painter = new MapPainter(new(comparison.First.Whole), standsAlone: false);
        float[] Difference(Stock stock)
        {
            string map = SaturationMaps.NameOf(stock, LandType.Cropland);
            return
            [
                .. second
                    .Summary.Aggregates!.Map(map)
                    .Zip(comparison.First.Summary.Aggregates!.Map(map), (to, from) => to - from),
            ];
        }
        Dictionary<Stock, float[]> maps = Enum.GetValues<Stock>().ToDictionary(stock => stock, Difference);
        float[] sizes = [.. maps.Values.SelectMany(map => map).Where(float.IsFinite).Select(Math.Abs).Order()];
        double most = Math.Max(0.1, sizes.ElementAtOrDefault((int)(0.95 * sizes.Length)));
        MapSpec signed = SaturationMaps.Of(Stock.Potential, LandType.Cropland, second.Method.Model.DepthCm);
        Ramp ramp = Ramp.For(signed, MapStatistics.Of(-most) + MapStatistics.Of(most), null);
        return new(
            [
                .. maps.Select(map =>
                    painter.Paint(
                        Tr($"Change in {(map.Key == Stock.Existing ? Tr("existing carbon") : Names.InWords(map.Key))}"),
                        signed,
                        map.Value,
                        ramp
                    )
                ),
            ],
            3
        )
        {
            IsMap = true,
        };
    }
}
