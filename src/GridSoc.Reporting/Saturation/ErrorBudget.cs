using GridSoc.Engine;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Planning;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Saturation;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Reporting.Saturation;

/// <summary>How sure the total potential is, and why: the paper's ±, and the full one with the model's error.</summary>
internal sealed class ErrorBudget
{
    private readonly Headline headline;
    private readonly RegionRow total;
    private readonly UncertaintyInfo settings;
    private readonly (string Name, string Correlation, double Variance)[] parts;

    private ErrorBudget(Headline headline)
    {
        this.headline = headline;
        total = headline.Result.Total;
        settings = headline.Result.Method.Uncertainty;
        (string Name, string Correlation, double Variance)[] all =
        [
            .. total
                .Errors.BySource()
                .Select(part => (Title(part.Source), InWords(part.Source.Correlation), part.Variance)),
            (Tr("Model's coefficients"), InWords(null), total.Errors.CoefficientVariance),
        ];
        parts = [.. all.Where(part => part.Variance > 0).OrderByDescending(part => part.Variance)];
    }

    /// <summary>In t, from every source, whether the tables count it or not.</summary>
    public double FullSd => Math.Sqrt(parts.Sum(part => part.Variance));

    /// <summary>Null if the run has no sums by source.</summary>
    public static ErrorBudget? Of(Headline headline) =>
        headline.Result.Method.Uncertainty.Sources is null ? null : new(headline);

    public PageTable Totals()
    {
        PageRow Row(string name, string counted, double sd) =>
            new([name, counted, headline.Carbon.Format(sd), $"{sd / total.AreaHa:F1}"]);
        string spread = settings.IsCorrelated ? Tr("correlated as stated") : Tr("each the same in all cells");
        List<PageRow> rows =
        [
            Row(
                Tr("As in the paper"),
                Tr($"From {headline.ErrorsCounted()}; the cells' standard deviations are added up"),
                total.Potential.Tonnes.Sd
            ),
        ];
        if (settings.IsCorrelated && !settings.ModelError)
            rows.Add(
                Row(
                    Tr("With correlation"),
                    Tr($"The same errors, {spread}"),
                    total.Errors.CorrelatedSd(Stock.Potential)
                )
            );
        rows.Add(
            Row(Tr("Full"), Tr($"The inputs' errors and the model's, {spread}"), FullSd) with
            {
                Level = Zone.Total,
            }
        );
        return new(
            [
                "",
                Tr("What is counted"),
                new(Tr("Potential ±"), headline.Carbon.Unit),
                new(Tr("Potential ±"), Scale.Density.Unit),
            ],
            rows,
            TextColumns: 2
        );
    }

    public PageTable Sources() =>
        new(
            [
                Tr("Source"),
                Tr("Correlation"),
                new(Tr("Potential ±"), headline.Carbon.Unit),
                new(Tr("Share"), Tr("% of variance")),
            ],
            parts.Select(part => new PageRow([
                part.Name,
                part.Correlation,
                headline.Carbon.Format(Math.Sqrt(part.Variance)),
                $"{100 * part.Variance / (FullSd * FullSd):F1}",
            ])),
            TextColumns: 2
        );

    /// <summary>Null without draws.</summary>
    public PageTable? Intervals()
    {
        if (settings.Draws is null)
            return null;
        Scale carbon = headline.Carbon;
        PageRow Row(string name, double value, Func<double, double> quantile) =>
            new([name, carbon.Format(value), carbon.Format(quantile(0.05)), carbon.Format(quantile(0.95))]);
        PageRow[] rows =
        [
            .. Enum.GetValues<Stock>()
                .Select(stock =>
                    Row(Names.Title(stock), total[stock].Tonnes.Value, share => total.Errors.Quantile(stock, share))
                ),
            Row(Tr("Positive potential"), total.PositivePotentialT, total.Errors.PositivePotentialQuantile),
        ];
        return new(
            ["", new(Tr("Without error"), carbon.Unit), new("5 %", carbon.Unit), new("95 %", carbon.Unit)],
            rows
        );
    }

    private static string Title(ErrorSource source) =>
        source switch
        {
            { ModelOf: { } land } => Tr($"Model, {Names.InWords(land)}"),
            { Name: "ph" } => "pH",
            { Name: "soc" or "som" or "soc_stock" } => Tr("Soil carbon"),
            _ => Names.Capital(Prose.InputName(source.Name)),
        };

    private static string InWords(SpatialCorrelation? correlation) =>
        correlation is null
            ? Tr("the same in all cells")
            : Tr(
                $"{Names.InWords(correlation.Shape)}, range {correlation.RangeKm:G4} km, nugget "
                    + $"{correlation.Nugget:G2}, shared {correlation.Shared:G2}"
            );
}
