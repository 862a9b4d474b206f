using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Saturation;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>An input with an error, or an error of the method. Stored in run.json and in shards.</summary>
/// <param name="Name">The input's key, <c>model_</c> and a land type, or <c>mineral_share</c>.</param>
/// <param name="Stock">The stock that it mainly bears on, beside potential.</param>
/// <param name="Correlation">Null where none is stated, and its errors are then fully correlated.</param>
internal sealed record StockError(string Name, Stock Stock, SpatialCorrelation? Correlation)
{
    public const string OfShare = "mineral_share";

    /// <summary>Set if it is the model. One mineral line serves all the cropland.</summary>
    public LandType? ModelOf { get; init; }

    public static StockError[] AllOf(RunFile file, Method method, SpatialCorrelation? ofModel)
    {
        StockError OfModel(LandType land) => new(ModelName(land, null), Stock.Saturation, ofModel) { ModelOf = land };
        // The targets of the strata, and the stratum of each cell, are taken as exact.
        IEnumerable<StockError> inputs =
            from input in file.Errors.Sources
            let isOfExisting = CellBatch.IsOfExisting(SaturationInputs.DriverOf(input.Name))
            where isOfExisting || method.Strata is null
            select new StockError(input.Name, isOfExisting ? Stock.Existing : Stock.Saturation, input.Correlation);
        return method switch
        {
            { Mineral.Mapped: not null } => [.. inputs, OfModel(LandType.Cropland)],
            { Mineral: not null } => [.. inputs, OfModel(LandType.Cropland), new(OfShare, Stock.Existing, ofModel)],
            { Strata: not null } => [.. inputs],
            _ => [.. inputs, .. file.Lands[..^1].Select(Names.Parse<LandType>).Select(OfModel)],
        };
    }

    /// <summary>The name of a land's model error, or of one of the independent errors in its coefficients.</summary>
    public static string ModelName(LandType land, int? coefficient) =>
        $"model_{Names.Of(land)}{(coefficient is null ? "" : $"_{coefficient}")}";

    /// <summary>The kernel sums the coefficients' errors itself, so they are sources for the draws alone.</summary>
    public static ErrorPlan PlanOf(UncertaintyInfo settings, bool isMineral)
    {
        StockError[] errors = settings.Sources ?? [];
        ErrorSource[] sources = [.. errors.Select(error => error.AsSource(settings.ModelError))];
        IEnumerable<ErrorSource> coefficients =
            from land in errors.Select(error => error.ModelOf).OfType<LandType>()
            from k in Enumerable.Range(0, settings.ParameterError ? Coefficients.Count : 0)
            select new ErrorSource(ModelName(land, k), DrawnStocks.StreamOf(land, k), null)
            {
                Origin = ErrorSource.OfModel,
            };
        ErrorTerm[] terms = [.. errors.Zip(sources).SelectMany(error => error.First.TermsOf(error.Second, isMineral))];
        return new(new([.. sources, .. coefficients], settings.Draws, settings.Seed), terms) { HasOwnBounds = true };
    }

    private ErrorSource AsSource(bool countsModel)
    {
        if (ModelOf is { } land)
            return new(Name, DrawnStocks.StreamOf(land), Correlation)
            {
                IsCounted = countsModel,
                Origin = ErrorSource.OfModel,
                Title = () => Tr($"Model, {Names.InWords(land)}"),
            };
        return Name == OfShare
            ? new(Name, DrawnStocks.StreamOfShare, Correlation)
            {
                IsCounted = countsModel,
                Title = () => Tr("Share of mineral-associated carbon"),
            }
            : new(Name, (int)SaturationInputs.DriverOf(Name), Correlation);
    }

    /// <summary>A term's first quantity is the one whose effects the kernel gives for it.</summary>
    private IEnumerable<ErrorTerm> TermsOf(ErrorSource source, bool isMineral)
    {
        const string Mineral = SaturationQuantities.Mineral;
        string potential = Names.Of(Stock.Potential);
        ErrorTerm WithPotential(string quantity, int sign) =>
            new(Name, source, new OrderedDictionary<string, int> { [quantity] = 1, [potential] = sign });
        if (Name is OfShare or Mineral)
            return [WithPotential(Mineral, -1)];
        if (Stock == Stock.Saturation)
            return [WithPotential(Names.Of(Stock), 1)];
        if (!isMineral)
            return [WithPotential(Names.Of(Stock), -1)];
        // Carbon, density and stones give the soil's mass, and so bear on capacity too.
        return Enum.GetValues<Stock>()
            .Select(Names.Of)
            .Append(Mineral)
            .Select(quantity => new ErrorTerm(
                $"{Name}_on_{quantity}",
                source,
                new Dictionary<string, int> { [quantity] = 1 }
            ));
    }
}
