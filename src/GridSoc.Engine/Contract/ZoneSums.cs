namespace GridSoc.Engine.Contract;

/// <summary>
/// A sum over a zone's cells, or <c>Length</c> of them, such as one for each year. Tiles and shards merge by adding
/// them.
/// </summary>
internal sealed record SumSpec(string Name, int Length = 1)
{
    /// <summary>Whether no table needs it, so that the shards of an earlier version may lack it.</summary>
    internal bool IsOptional { get; init; }

    /// <summary>A name for each number.</summary>
    internal IEnumerable<string> Names =>
        Length == 1 ? [Name] : Enumerable.Range(0, Length).Select(i => $"{Name}[{i}]");
}

/// <summary>A sum's name, looked up once with <see cref="ResultSchema.Slot"/>.</summary>
internal readonly record struct SumSlot(int Offset, int Length);

/// <summary>One zone's sums, by name.</summary>
internal readonly struct ZoneSums(ResultSchema schema, double[] numbers)
{
    public ResultSchema Schema => schema;

    public ref double this[SumSlot sum] => ref numbers[sum.Offset];

    public double this[string sum] => this[schema.Slot(sum)];

    /// <summary>The numbers of a sum that has several.</summary>
    public Span<double> All(SumSlot sum) => numbers.AsSpan(sum.Offset, sum.Length);

    public Span<double> All(string sum) => All(schema.Slot(sum));
}
