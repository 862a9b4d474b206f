namespace GridSoc.Engine.Contract;

/// <summary>Something that a job adds up over land, such as a stock of carbon. It fills rows of results.csv.</summary>
/// <param name="Name">As results.csv names it.</param>
/// <param name="Title">In English. It is translated where it is shown.</param>
/// <param name="Unit">Of a zone's total. A kernel gives it for each hectare.</param>
internal sealed record Quantity(string Name, string Title, string Unit = "t C")
{
    public string? Scenario { get; init; }

    /// <summary>Counted from the start of its scenario.</summary>
    public int? Year { get; init; }

    /// <summary>Reads its total on a land class from sums that the kernel keeps itself. If null, the pipeline sums it.</summary>
    public Func<ZoneSums, string, Total>? Read { get; init; }

    /// <summary>Whether the pipeline carries errors and draws through to it.</summary>
    public bool HasErrors { get; init; } = true;

    /// <summary>The two quantities whose draws give its own, as the first less the second.</summary>
    public (string Of, string Less)? Difference { get; init; }

    /// <summary>Whether draws also map the chance that it is above 0.</summary>
    public bool HasProbability { get; init; }

    /// <summary>Whether the headline, the error budget and <c>compare</c> speak of it. Otherwise they take the first.</summary>
    public bool IsMain { get; init; }

    /// <summary>The name of the preview that shows it on all the land, if it has one.</summary>
    public string? Preview { get; init; }

    public Palette Palette { get; init; }

    /// <summary>Its name among sums, maps and columns.</summary>
    public string Id => Scenario is null ? Name : $"{Scenario}_{Name}";

    /// <summary>The same with its unit's first word, as in <c>existing_t</c>.</summary>
    public string Column => $"{Id}_{Unit.Split(' ')[0]}";

    public string UnitPerHa => Unit.EndsWith("/yr", StringComparison.Ordinal) ? $"{Unit[..^3]}/ha/yr" : $"{Unit}/ha";

    public string Heading => Scenario is null ? Term(Title) : Tr($"{Term(Title)}, {Scenario}");

    public static Quantity MainOf(IReadOnlyList<Quantity> all) =>
        all.FirstOrDefault(quantity => quantity.IsMain, all[0]);
}

/// <summary>A quantity's total on some land.</summary>
/// <param name="AreaHa">The land that has a value.</param>
/// <param name="Value">Σ hectares × value.</param>
/// <param name="Sd">The upper bound, Σ hectares × standard deviation; NaN if it is not known.</param>
/// <param name="SdIndependent">The lower bound, which holds if the cells' errors are independent.</param>
internal readonly record struct Total(
    double AreaHa,
    double Value,
    double Sd = double.NaN,
    double SdIndependent = double.NaN
)
{
    /// <summary>The signed effects of the model's errors that the job sums itself, beside its <see cref="ErrorTerm"/>s.</summary>
    public double[] OwnEffects { get; init; } = [];

    /// <summary>What each of those is the error of, so that a study can pair them. If null, they are paired by their places.</summary>
    public string[]? OwnSources { get; init; }

    public double OwnVariance => OwnEffects.Sum(effect => effect * effect);
}
