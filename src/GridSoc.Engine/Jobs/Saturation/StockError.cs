using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Saturation;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>An input with an error, or the model on one land type. Stored in run.json and in shards.</summary>
/// <param name="Name">The input's key, <c>model_upland</c> or <c>model_paddy</c>.</param>
/// <param name="Stock">The stock that it bears on, beside potential.</param>
/// <param name="Correlation">Null where none is stated, and its errors are then fully correlated.</param>
internal sealed record StockError(string Name, Stock Stock, SpatialCorrelation? Correlation)
{
    /// <summary>Set if it is the model.</summary>
    public LandType? ModelOf { get; init; }

    public static StockError[] AllOf(RunFile file, SpatialCorrelation? ofModel)
    {
        StockError OfInput(ErrorSource input) =>
            new(
                input.Name,
                CellBatch.IsOfExisting(SaturationJob.DriverOf(input.Name)) ? Stock.Existing : Stock.Saturation,
                input.Correlation
            );
        StockError OfModel(string land) =>
            new(ModelName(Names.Parse<LandType>(land), null), Stock.Saturation, ofModel)
            {
                ModelOf = Names.Parse<LandType>(land),
            };
        return [.. file.Errors.Sources.Select(OfInput), .. file.Lands[..^1].Select(OfModel)];
    }

    /// <summary>The name of a land's model error, or of one of the independent errors in its coefficients.</summary>
    public static string ModelName(LandType land, int? coefficient) =>
        $"model_{Names.Of(land)}{(coefficient is null ? "" : $"_{coefficient}")}";

    /// <summary>The kernel sums the coefficients' errors itself, so they are sources for the draws alone.</summary>
    public static ErrorPlan PlanOf(UncertaintyInfo settings)
    {
        ErrorTerm[] terms = [.. (settings.Sources ?? []).Select(error => error.AsTerm(settings.ModelError))];
        IEnumerable<ErrorSource> coefficients =
            from land in (settings.Sources ?? []).Select(error => error.ModelOf).OfType<LandType>()
            from k in Enumerable.Range(0, settings.ParameterError ? Coefficients.Count : 0)
            select new ErrorSource(ModelName(land, k), DrawnStocks.StreamOf(land, k), null);
        return new(new([.. terms.Select(term => term.Source), .. coefficients], settings.Draws, settings.Seed), terms)
        {
            HasOwnBounds = true,
        };
    }

    private ErrorTerm AsTerm(bool countsModel)
    {
        ErrorSource source = ModelOf is { } land
            ? new(Name, DrawnStocks.StreamOf(land), Correlation)
            {
                IsCounted = countsModel,
                Title = Tr($"Model, {Names.InWords(land)}"),
            }
            : new(Name, (int)SaturationJob.DriverOf(Name), Correlation);
        return new(
            Name,
            source,
            new Dictionary<string, int>
            {
                [Names.Of(Stock)] = 1,
                [Names.Of(Stock.Potential)] = Stock == Stock.Existing ? -1 : 1,
            }
        );
    }
}
