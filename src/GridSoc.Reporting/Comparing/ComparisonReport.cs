using GridSoc.Engine;
using GridSoc.Engine.Comparing;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using ScottPlot;

namespace GridSoc.Reporting.Comparing;

/// <summary>The table, figures and page of <c>gridsoc compare</c>.</summary>
internal sealed class ComparisonReport
{
    private readonly Comparison comparison;
    private readonly string allLand;
    private readonly Quantity main;

    /// <summary>By step, as <see cref="Comparison.StepsOf"/> gives them.</summary>
    private readonly double[][] totals;

    public ComparisonReport(Comparison comparison)
    {
        this.comparison = comparison;
        allLand = comparison.First.Schema.Job.AllLand;
        main = Quantity.MainOf(comparison.Quantities);
        totals = comparison.StepsOf(comparison.Rows.First(row => row.Level == Zone.Total && row.Land == allLand));
    }

    public Quantity Main => main;

    public MapSpec[] Maps => [.. comparison.Mapped.Select(quantity => ChangeMaps.Of(quantity, allLand))];

    private int Last => totals.Length - 1;

    private Scale MainScale => ScaleOf(main);

    public Sheet Attribution() =>
        new(
            [
                "level",
                "name",
                "land",
                "change",
                "area_ha",
                .. comparison.Quantities.Select(quantity => quantity.Column),
            ],
            from row in comparison.Rows
            from step in comparison.Steps.Zip(comparison.StepsOf(row))
            select (object?[])[row.Level, row.Name, row.Land, step.First, .. step.Second.Cast<object>()]
        );

    public PageTable Totals()
    {
        var area = Scale.ForArea(totals[0][0]);
        PageRow Row(double[] amounts, int step) =>
            new([
                StepName(step),
                Format(area, amounts[0], step),
                .. comparison.Mapped.Select(quantity => (Cell)Format(ScaleOf(quantity), Of(quantity, amounts), step)),
            ]);
        return new(
            [
                "",
                new(Tr("Area"), area.Unit),
                .. comparison.Mapped.Select(quantity => new Heading(quantity.Heading, ScaleOf(quantity).Unit)),
            ],
            totals.Select(Row)
        );
    }

    public void WritePage(string path, Func<string, string> stage)
    {
        var figures = new FigureFiles(stage, comparison.Warnings);
        figures.Add("waterfall", Waterfall);
        figures.Add("difference", DifferenceMaps);
        comparison.Warnings.AddRange(figures.Warnings);
        static string OrUnset(string text) => text == "" ? Tr("not given") : text;
        var model = new
        {
            First = Brief(comparison.First.Manifest.RunFile, comparison.Second.Manifest.RunFile),
            Second = Brief(comparison.Second.Manifest.RunFile, comparison.First.Manifest.RunFile),
            Names.Version,
            Lead = Lead(),
            Quantity = main.Heading,
            Warnings = comparison.Warnings.Select(warning => warning.Text),
            Keys = new PageTable(
                [Tr("Change"), Names.Capital(Tr("from")), Names.Capital(Tr("to"))],
                comparison.Changes.Select(change => new PageRow([
                    change.Name,
                    OrUnset(change.From),
                    OrUnset(change.To),
                ])),
                TextColumns: 3
            ),
            Changes = Totals(),
            Regions = Regions(),
        };
        PageRenderer.Write(path, PageRenderer.Load("comparison"), model, figures);
    }

    /// <summary>A path without the folders that another shares with it.</summary>
    private static string Brief(string path, string other) =>
        path[(path.AsSpan(0, path.AsSpan().CommonPrefixLength(other)).LastIndexOfAny('/', '\\') + 1)..];

    private double Of(Quantity quantity, double[] amounts) =>
        amounts[1 + Array.IndexOf(comparison.Quantities, quantity)];

    /// <summary>Quantities of one unit share the scale that suits the main one.</summary>
    private Scale ScaleOf(Quantity quantity)
    {
        Quantity sizing = quantity.Unit == main.Unit ? main : quantity;
        return Scale.For(quantity.Unit, Math.Max(Math.Abs(Of(sizing, totals[0])), Math.Abs(Of(sizing, totals[Last]))));
    }

    /// <summary>A change keeps the name of its key in the run file.</summary>
    private string StepName(int step) =>
        step == 0 ? Tr("from")
        : step == Last ? Tr("to")
        : step == Last - 1 ? Tr("together")
        : comparison.Steps[step];

    private string Format(Scale scale, double value, int step)
    {
        bool isRise = step > 0 && step < Last && Math.Round(value / scale.Size, scale.Decimals) > 0;
        return (isRise ? "+" : "") + scale.Format(value);
    }

    private string MainAt(int step) => Format(MainScale, Of(main, totals[step]), step);

    private string Lead()
    {
        string lead = Tr($"{main.Heading}: from {MainAt(0)} to {MainAt(Last)} {MainScale.Unit}.");
        int[] steps =
        [
            .. Enumerable.Range(1, comparison.Changes.Length).Where(step => double.IsFinite(Of(main, totals[step]))),
        ];
        if (comparison.Changes.Length == 0)
            return Paragraph(lead, Tr("The run files differ in nothing that bears on it."));
        if (steps.Length == 0)
            return lead;
        int largest = steps.MaxBy(step => Math.Abs(Of(main, totals[step])));
        return Paragraph(
            lead,
            Tr($"The change that matters most is {StepName(largest)}: {MainAt(largest)} {MainScale.Unit}.")
        );
    }

    private RegionalTables? Regions()
    {
        RegionalColumn[] columns =
        [
            .. totals.Select(
                (_, step) =>
                    new RegionalColumn(StepName(step), main.Unit)
                    {
                        IsChange = step > 0 && step < Last,
                        ScaleWith = main.Id,
                    }
            ),
        ];
        return RegionalTables.Of(
            columns,
            from row in comparison.Rows
            where row.Land == allLand
            let steps = Array.ConvertAll(comparison.StepsOf(row), amounts => new Estimate(
                Of(main, amounts),
                double.NaN
            ))
            select new RegionalRow(new(row.Level, row.Name), allLand, steps)
            {
                Weight = steps[Last].Value - steps[0].Value,
            }
        );
    }

    private Figure Waterfall()
    {
        List<Bar> bars = [];
        double level = 0;
        foreach ((int step, double[] amounts) in totals.Index())
        {
            bool isEnd = step == 0 || step == Last;
            double start = isEnd ? 0 : level;
            double change = double.IsFinite(Of(main, amounts)) ? Of(main, amounts) / MainScale.Size : 0;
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
        string[] labels = [.. totals.Select((_, step) => $"{StepName(step)}  {MainAt(step)}")];
        void Fill(Plot plot)
        {
            plot.Add.Bars(bars.ToArray());
            plot.Axes.Left.SetTicks([.. bars.Select(bar => bar.Position)], labels);
        }
        return new(
            [
                Chart.Draw(
                    Tr($"{main.Heading}, change by change"),
                    MainScale.Unit,
                    "",
                    Fill,
                    height: 120 + 32 * bars.Count,
                    width: 680
                ),
            ],
            1
        );
    }

    /// <summary>Maps of one unit share their colours.</summary>
    private Figure? DifferenceMaps()
    {
        if (comparison.SecondOnFirstGrid is not { } second)
            return null;
        var coarse = new CoarseMaps(comparison.First);
        var painter = new MapPainter(coarse, standsAlone: false);
        float[] Difference(Quantity quantity) =>
            [
                .. second
                    .Summary.Aggregates!.Map(quantity.Preview!)
                    .Zip(coarse.Aggregates.Map(quantity.Preview!), (to, from) => to - from),
            ];
        Dictionary<Quantity, float[]> maps = comparison.Mapped.ToDictionary(quantity => quantity, Difference);
        Panel Paint(Quantity quantity)
        {
            float[] sizes =
            [
                .. maps.Where(map => map.Key.Unit == quantity.Unit)
                    .SelectMany(map => map.Value)
                    .Where(float.IsFinite)
                    .Select(Math.Abs)
                    .Order(),
            ];
            double most = Math.Max(0.1, sizes.ElementAtOrDefault((int)(0.95 * sizes.Length)));
            MapSpec signed = coarse.Previews.First(preview => preview.Name == quantity.Preview) with
            {
                Palette = Engine.Contract.Palette.Signed,
            };
            return painter.Paint(
                Tr($"{quantity.Heading}: change"),
                signed,
                maps[quantity],
                Ramp.For(signed, MapStatistics.Of(-most) + MapStatistics.Of(most), null)
            );
        }
        return new([.. maps.Keys.Select(Paint)], 3) { IsMap = true };
    }
}
