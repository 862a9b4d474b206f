using GridSoc.Diagnostics;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Inputs;

/// <summary>What a layer is for, and so what a gap in it means.</summary>
internal enum LayerRole
{
    /// <summary>A cell without it is left out.</summary>
    Required,

    ZeroIfMissing,

    EstimatedIfMissing,

    /// <summary>Another layer's standard deviation.</summary>
    Error,

    /// <summary>A number that only a projection needs.</summary>
    Parameter,

    /// <summary>It gives another layer's empty cells.</summary>
    Fallback,

    /// <summary>The job decides what a gap means, and reports it.</summary>
    OwnGaps,

    /// <summary>What a scenario changes. A gap is no change.</summary>
    Change,

    /// <summary>The share of each cell that a land class takes. A gap is none.</summary>
    Share,
}

/// <summary>How many values a cell has of a layer.</summary>
internal enum Timing
{
    Fixed,

    /// <summary>Twelve, from January to December.</summary>
    Monthly,

    /// <summary>Twelve if the layer has twelve bands or numbers, and otherwise one for the year.</summary>
    MonthlyOrFixed,

    /// <summary>One for each map of a series of years, from the earliest.</summary>
    Dated,

    /// <summary>The last of those alone.</summary>
    Latest,

    /// <summary>One for each band of the files, in their order.</summary>
    Series,
}

/// <summary>An input that a job takes, as any one of <c>Kinds</c>. The first kind is the usual one.</summary>
internal sealed record InputDeclaration(LayerRole Role, params LayerKind[] Kinds)
{
    public Timing Timing { get; init; }

    /// <summary>False if only another of the job's methods uses it. It is then noted, and its files are not opened.</summary>
    public bool IsRead { get; init; } = true;

    /// <summary>Whether it takes the keys <c>error</c> and <c>correlation</c>.</summary>
    public bool HasError { get; init; } = true;

    /// <summary>What happens where it has no value, if that is not what its role says.</summary>
    public Diagnostic? InGaps { get; init; }

    /// <summary>An input beside which this one would have no effect, and is refused.</summary>
    public LayerKind? NotBeside { get; init; }

    /// <summary>The keys that its last kind takes, beside those of any layer.</summary>
    public Key[] Keys { get; init; } = [];

    /// <summary>Whether a file of it tells <c>init</c> that a folder is for this job.</summary>
    public bool MarksJob { get; init; }

    /// <summary>Whether the run takes this layer's grid, unless <c>[grid]</c> says otherwise.</summary>
    public bool SetsGrid { get; init; }
}
