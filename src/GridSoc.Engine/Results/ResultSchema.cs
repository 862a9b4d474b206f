using GridSoc.Engine.Planning;

namespace GridSoc.Engine.Results;

/// <summary>
/// A sum over a zone's cells, or <c>Length</c> of them, such as one for each year. Tiles and shards merge by adding
/// them.
/// </summary>
internal sealed record SumSpec(string Name, int Length = 1)
{
    /// <summary>Whether it only feeds a warning, so that the shards of an earlier version may lack it.</summary>
    internal bool IsOptional { get; init; }

    /// <summary>A name for each number.</summary>
    internal IEnumerable<string> Names =>
        Length == 1 ? [Name] : Enumerable.Range(0, Length).Select(i => $"{Name}[{i}]");
}

/// <summary>
/// Names and types all that a run makes. Tables, styles, figures and the shards' header follow from it.
/// </summary>
internal sealed class ResultSchema
{
    private readonly Dictionary<string, int> offsets = [];

    public ResultSchema(Settings settings)
    {
        Grid = settings.Grid;
        Maps = settings.Output.Maps;
        Layers = [.. settings.Layers.Select(layer => layer.Name)];
        Sums = [.. settings.JobSettings.Sums()];
        if (settings.JobSettings.Correlations().Count() is > 0 and int sources)
            Sums = [.. Sums, new(CorrelatedErrors.Sum, 3 * sources)];
        Previews = settings.Output.Report ? [.. settings.JobSettings.Previews()] : [];
        foreach (SumSpec sum in Sums)
        {
            offsets.Add(sum.Name, SumCount);
            SumCount += sum.Length;
        }
    }

    public GridInfo Grid { get; }
    public MapSpec[] Maps { get; }
    public string[] Layers { get; }
    public SumSpec[] Sums { get; }

    /// <summary>None without the report.</summary>
    public MapSpec[] Previews { get; }

    /// <summary>The numbers in one zone's sums.</summary>
    public int SumCount { get; }

    public int OffsetOf(string sum) => offsets[sum];
}
