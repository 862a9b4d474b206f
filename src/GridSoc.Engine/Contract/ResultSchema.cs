namespace GridSoc.Engine.Contract;

/// <summary>Names and types all that a run makes. Tables, styles, figures and the shards' header follow from it.</summary>
internal sealed class ResultSchema
{
    private readonly Dictionary<string, SumSlot> slots = [];

    public ResultSchema(Settings settings)
    {
        Settings = settings;
        Layers = [.. settings.Layers.Select(layer => layer.Name)];
        Previews = settings.Output.Report ? [.. settings.Previews()] : [];
        Quantities = [.. settings.JobSettings.Quantities()];
        Errors = settings.JobSettings.OwnErrors() ?? ErrorPlan.OfInputs(settings.Errors, Quantities);
        Summed = [.. Quantities.Where(quantity => quantity.Read is null)];
        Bounded = [.. Quantities.Where(quantity => quantity.HasErrors && Errors.NeedsBounds)];
        Drawn = [.. Quantities.Where(quantity => quantity.HasErrors && Errors.Settings.Draws is not null)];
        // Of two land classes, the rest is the second.
        int passes = Job.Lands.Length > 2 ? Job.Lands.Length : 1;
        Lanes =
        [
            .. from term in Errors.IsCorrelated ? Errors.Terms : []
            from land in Enumerable.Range(0, passes)
            select (term, land),
        ];
        Sums = [.. settings.JobSettings.Sums(), .. SumNames.Of(this)];
        foreach (SumSpec sum in Sums)
        {
            slots.Add(sum.Name, new(SumCount, sum.Length));
            SumCount += sum.Length;
        }
    }

    public Settings Settings { get; }

    public JobType Job => Settings.JobType;

    public GridInfo Grid => Settings.Grid;

    public MapSpec[] Maps => Settings.Output.Maps;

    public string[] Layers { get; }

    /// <summary>None without the report.</summary>
    public MapSpec[] Previews { get; }

    public Quantity[] Quantities { get; }

    /// <summary>The quantities that the pipeline adds up.</summary>
    public Quantity[] Summed { get; }

    /// <summary>Those whose standard deviation it finds, with the two bounds of their totals.</summary>
    public Quantity[] Bounded { get; }

    /// <summary>Those that it draws.</summary>
    public Quantity[] Drawn { get; }

    public ErrorPlan Errors { get; }

    /// <summary>What is summed over pairs of cells: a term, with one land class kept apart from the rest.</summary>
    public (ErrorTerm Term, int Land)[] Lanes { get; }

    public SumSpec[] Sums { get; }

    /// <summary>The numbers in one zone's sums.</summary>
    public int SumCount { get; }

    public SumSlot Slot(string sum) => slots[sum];

    /// <summary>The sums from one to another, for an equation that fills them together.</summary>
    public SumSlot Slots(string first, string last) =>
        slots[first] with
        {
            Length = slots[last].Offset + slots[last].Length - slots[first].Offset,
        };
}
