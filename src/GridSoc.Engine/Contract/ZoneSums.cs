using System.Runtime.InteropServices;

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

/// <summary>The land of one kind, and Σ hectares × a value on it.</summary>
internal readonly record struct KindSum(double AreaHa, double Amount)
{
    public static KindSum operator +(KindSum a, KindSum b) => new(a.AreaHa + b.AreaHa, a.Amount + b.Amount);
}

/// <summary>A zone's land by its kind, for a job whose kinds are too many to list beforehand. The job makes up the keys.</summary>
internal sealed class KindSums : Dictionary<string, KindSum>
{
    public void AddTo(string kind, KindSum more) =>
        CollectionsMarshal.GetValueRefOrAddDefault(this, kind, out _) += more;

    public void AddAll(KindSums other)
    {
        foreach ((string kind, KindSum more) in other)
            AddTo(kind, more);
    }

    /// <summary>In an order that no tile or shard changes.</summary>
    public IEnumerable<KeyValuePair<string, KindSum>> InOrder() =>
        this.OrderBy(kind => kind.Key, StringComparer.Ordinal);
}

/// <summary>One zone's sums, by name.</summary>
internal readonly struct ZoneSums(ResultSchema schema, double[] numbers, KindSums kinds)
{
    public KindSums Kinds => kinds;

    /// <summary>In the schema's order.</summary>
    public double[] Numbers => numbers;

    public static ZoneSums Empty(ResultSchema schema) => new(schema, new double[schema.SumCount], []);

    public void Add(ZoneSums more)
    {
        Summary.AddTo(numbers, more.Numbers);
        kinds.AddAll(more.Kinds);
    }

    public void Clear()
    {
        Array.Clear(numbers);
        kinds.Clear();
    }

    public ResultSchema Schema => schema;

    public ref double this[SumSlot sum] => ref numbers[sum.Offset];

    public double this[string sum] => this[schema.Slot(sum)];

    /// <summary>The numbers of a sum that has several.</summary>
    public Span<double> All(SumSlot sum) => numbers.AsSpan(sum.Offset, sum.Length);

    public Span<double> All(string sum) => All(schema.Slot(sum));
}
