using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Contract;

/// <summary>An input's error, or one of a job's own, such as its model's. Stored in run.json and in shards.</summary>
/// <param name="Name">An input's key, or the job's name for it.</param>
/// <param name="Stream">Chooses its random numbers, so that its draws do not depend on which other sources a run has.</param>
/// <param name="Correlation">Null where none is stated. Its errors are then the same in all cells.</param>
internal sealed record ErrorSource(string Name, int Stream, SpatialCorrelation? Correlation)
{
    public const string OfModel = "model";

    /// <summary>A source that is not counted only shows in the error budget.</summary>
    internal bool IsCounted { get; init; } = true;

    /// <summary>What it is the error of: an input by its key, or <see cref="OfModel"/>.</summary>
    internal string Origin
    {
        get => field ?? Name;
        init;
    }

    /// <summary>
    /// For a reader, in the language of the moment: a page and its figures may differ in it.
    /// Null for an input, which has its kind's.
    /// </summary>
    internal Func<string>? Title { get; init; }
}

/// <summary>The errors of a run's inputs, and its draws. Stored in run.json and in shards.</summary>
internal sealed record ErrorSettings(ErrorSource[] Sources, int? Draws, int? Seed);

/// <summary>The change that one standard deviation of a source makes to a quantity.</summary>
/// <param name="Name">Its name among the sums.</param>
/// <param name="Source">The source.</param>
/// <param name="Signs">By <see cref="Quantity.Id"/>: 1 for that quantity, and 1 or −1 for others that change by as much.</param>
internal sealed record ErrorTerm(string Name, ErrorSource Source, IReadOnlyDictionary<string, int> Signs);

/// <summary>What the pipeline sums of a run's errors.</summary>
internal sealed record ErrorPlan(ErrorSettings Settings, ErrorTerm[] Terms)
{
    /// <summary>Whether the kernel gives each quantity's standard deviation and its two bounds itself.</summary>
    public bool HasOwnBounds { get; init; }

    public bool IsCorrelated => Terms.Any(term => term.Source.Correlation is not null);

    public bool NeedsBounds => !HasOwnBounds && Terms.Length > 0;

    /// <summary>For a job in which any input may change any quantity.</summary>
    public static ErrorPlan OfInputs(ErrorSettings? settings, Quantity[] quantities)
    {
        settings ??= new([], null, null);
        IEnumerable<ErrorTerm> terms =
            from source in settings.Sources
            from quantity in quantities
            where quantity.HasErrors
            select new ErrorTerm(
                $"{source.Name}_on_{quantity.Id}",
                source,
                new Dictionary<string, int> { [quantity.Id] = 1 }
            );
        return new(settings, [.. terms]);
    }
}
