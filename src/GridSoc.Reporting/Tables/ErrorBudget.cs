using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Page;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Reporting.Tables;

/// <summary>How sure the total of any job's main quantity is, and why.</summary>
internal sealed class ErrorBudget
{
    private readonly Result result;
    private readonly Quantity main;
    private readonly Scale scale;
    private readonly (string Name, string Correlation, double Variance)[] parts;

    private ErrorBudget(Result result, Scale scale)
    {
        this.result = result;
        this.scale = scale;
        main = Quantity.MainOf(result.Schema.Quantities);
        ZoneTotal total = result.TotalOf(result.TotalZone, main);
        (string Name, string Correlation, double Variance)[] all =
        [
            .. total.BySource().Select(part => (TitleOf(part.Source), InWords(part.Source.Correlation), part.Variance)),
            (Tr("Model's coefficients"), InWords(null), total.Total.OwnVariance),
        ];
        parts = [.. all.Where(part => part.Variance > 0).OrderByDescending(part => part.Variance)];
    }

    /// <summary>From every source, whether the tables count it or not.</summary>
    public double FullSd => Math.Sqrt(parts.Sum(part => part.Variance));

    /// <summary>Each source's share of the variance, largest first.</summary>
    public (string Source, double Share)[] Shares =>
        [.. parts.Select(part => (part.Name, part.Variance / (FullSd * FullSd)))];

    public int? Draws => result.Schema.Errors.Settings.Draws;

    /// <summary>Null if the run has no sums by source. <paramref name="scale"/> is that of the main quantity.</summary>
    public static ErrorBudget? Of(Result result, Scale scale) =>
        result.Schema.Errors.Terms.Length == 0 ? null : new(result, scale);

    public PageTable Sources() =>
        new(
            [
                Tr("Source"),
                Tr("Correlation"),
                new($"{main.Heading} ±", scale.Unit),
                new(Tr("Share"), Tr("% of variance")),
            ],
            parts.Select(part => new PageRow([
                part.Name,
                part.Correlation,
                scale.Format(Math.Sqrt(part.Variance)),
                $"{100 * part.Variance / (FullSd * FullSd):F1}",
            ])),
            TextColumns: 2
        );

    /// <summary>Of the quantities that have the main one's unit; null without draws.</summary>
    public PageTable? Intervals()
    {
        PageRow Row(Quantity quantity)
        {
            ZoneTotal total = result.TotalOf(result.TotalZone, quantity);
            return new([
                quantity.Heading,
                scale.Format(total.Total.Value),
                scale.Format(total.Quantile(0.05)),
                scale.Format(total.Quantile(0.95)),
            ]);
        }
        Heading[] headings =
        [
            "",
            new(Tr("Without error"), scale.Unit),
            new("5 %", scale.Unit),
            new("95 %", scale.Unit),
        ];
        return Draws is null
            ? null
            : new(headings, result.Schema.Drawn.Where(quantity => quantity.Unit == main.Unit).Select(Row));
    }

    /// <summary>What the page's <c>errors</c> part shows.</summary>
    public object PageModel() =>
        new
        {
            Sources = Sources(),
            Intervals = Intervals(),
            Draws = $"{Draws:N0}",
            Quantity = main.Heading,
            Sd = $"{scale.Format(FullSd)} {scale.Unit}",
        };

    private static string InWords(SpatialCorrelation? correlation) =>
        correlation is null
            ? Tr("the same in all cells")
            : Tr(
                $"{Names.InWords(correlation.Shape)}, range {correlation.RangeKm:G4} km, nugget "
                    + $"{correlation.Nugget:G2}, shared {correlation.Shared:G2}"
            );

    private string TitleOf(ErrorSource source) =>
        source.Title?.Invoke()
        ?? Term(result.Schema.Job.Inputs.SelectMany(input => input.Kinds).First(kind => kind.Key == source.Name).Title);
}
