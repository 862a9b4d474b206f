using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting.Saturation;

/// <summary>What report.sbnhtml shows of a result.</summary>
internal static class ReportPage
{
    public static object ModelOf(Headline h, PageFrame run)
    {
        SaturationResult result = h.Result;
        var tables = new PageTables(h);
        ErrorBudget? budget = ErrorBudget.Of(h.Result.Whole, h.Carbon);
        (string[] counted, string[] notCounted) = Prose.Errors(result);
        return new
        {
            Run = run,
            Model = result.Method.Model.Name,
            Depth = $"{result.Method.Model.DepthCm}",
            Grid = $"{result.Settings.Grid.ToGrid()}",
            Lead = Prose.Lead(h, budget?.FullSd),
            Meaning = MethodNotes.Meaning(result.Method),
            Doubts = MethodNotes.Doubts(result.Settings),
            Cards = CardsOf(h),
            ErrorsCounted = h.ErrorsCounted(),
            Independent = $"{result.Total.Potential.TonnesSdIndependent / h.Carbon.Size:0.#####} {h.Carbon.Unit}",
            Shared = $"{h.Carbon.Format(result.Total.Potential.Tonnes.Sd)} {h.Carbon.Unit}",
            Variance = Listed(RunFigures.VarianceShares(h).Select(s => $"{s.Source} {100 * s.Share:F0} %")),
            Cautions = run.Cautions.Concat(h.Cautions()),
            MarkNote = result.Rows.Any(row => Headline.CautionFor(row) != "") ? Headline.MarkNote : "",
            Budget = budget is null ? null : tables.ErrorTotals(budget),
            BudgetSources = budget?.Sources(),
            Intervals = budget?.Intervals(),
            Draws = $"{result.Method.Uncertainty.Draws:N0}",
            Correlated = result.Method.Uncertainty.IsCorrelated
                ? Tr("regions.csv also has it with the stated correlations, as _sd_correlated.")
                : "",
            h.ZonesAre,

            Areas = tables.Areas(),
            Stocks = tables.StocksByLand(),
            Regions = tables.Regions(),
            Trust = tables.Trust(),

            Practices = tables.Practices(),
            Scenarios = tables.Scenarios(),
            Presets = result.Method.Scenarios.SelectMany(s =>
                s.Presets.Select(preset => Tr($"In {s.Name}, {preset}."))
            ),
            Counted = counted,
            NotCounted = notCounted,

            Methods = Prose.Methods(h),
            References = Prose.References(result.Settings),
        };
    }

    /// <summary>The last is the one before it less the one before that.</summary>
    private static object[] CardsOf(Headline h)
    {
        RegionRow total = h.Result.Total;
        object Card(string title, CarbonStock stock) =>
            new
            {
                Title = title,
                Value = h.Carbon.Format(stock.Tonnes.Value),
                Sd = h.Carbon.Format(stock.Tonnes.Sd),
                h.Carbon.Unit,
                Density = Scale.Density.Format(stock.TonnesPerHa),
            };
        object present = h.Result.Method.Mineral is null
            ? Card(Tr("Existing carbon"), total.Existing)
            : Card(
                SaturationQuantities.MineralCarbon.Heading,
                new(total.ErrorsOf(SaturationQuantities.MineralCarbon).Total)
            );
        return [present, Card(Tr("At saturation"), total.Saturation), Card(Tr("Potential"), total.Potential)];
    }
}
