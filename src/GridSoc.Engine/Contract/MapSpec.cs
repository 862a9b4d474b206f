using System.Text.Json.Serialization;

namespace GridSoc.Engine.Contract;

internal enum MapType
{
    [JsonStringEnumMemberName("float32")]
    Float32,

    [JsonStringEnumMemberName("byte")]
    Byte,
}

/// <summary>How a map is coloured.</summary>
internal enum Palette
{
    [JsonStringEnumMemberName("amount")]
    Amount,

    /// <summary>Diverging about 0.</summary>
    [JsonStringEnumMemberName("signed")]
    Signed,

    /// <summary>For standard deviations.</summary>
    [JsonStringEnumMemberName("spread")]
    Spread,
}

/// <summary>One bit of a map of flags. A cell with an exclusive bit has no other.</summary>
internal sealed record FlagBit(int Value, string Label, bool IsExclusive = false)
{
    public static readonly FlagBit MissingInput = new(1, "missing input", IsExclusive: true);

    public static FlagBit Filled(int value) => new(value, "filled input");
}

/// <summary>
/// One output map. <c>Quantity</c>, <c>Land</c> and <c>Scenario</c> say what it shows, in its job's own terms.
/// </summary>
internal sealed record MapSpec(
    string Name,
    string Description,
    string Unit,
    string Quantity,
    string Land,
    bool IsSd = false,
    string? Scenario = null
)
{
    /// <summary>The name of a job's map of flags.</summary>
    public const string Quality = "quality";

    public MapType DataType { get; init; }

    /// <summary>The lowest and the highest colour, where the run file sets them.</summary>
    public double[]? Range { get; init; }

    /// <summary>Its quantity's name in results.csv, where <c>Quantity</c> is another.</summary>
    internal string? Measure { get; init; }

    /// <summary>The keys of <c>[output] ranges</c> that apply to it, the closest first.</summary>
    internal string[] RangeKeys => Flags is null ? [Name, (Measure ?? Quantity) + (IsSd ? "_sd" : "")] : [];

    public Palette Palette { get; init; }

    /// <summary>
    /// The previews whose histograms set the range of the colours, so that maps can be compared; otherwise the map's
    /// own values do.
    /// </summary>
    public string[]? RangeFrom { get; init; }

    /// <summary>The map or preview that stands for a set which shares one range of colours. The range spans them all.</summary>
    public string? ScaleOf { get; init; }

    /// <summary>The id of the quantity that it shows on all the land, where its name does not say so.</summary>
    public string? ShowsQuantity { get; init; }

    public FlagBit[]? Flags { get; init; }

    /// <summary>Whether a cell has one of <see cref="Flags"/> as its class, and not a sum of them.</summary>
    public bool? AreClasses { get; init; }

    /// <summary>Whether it is made only if <c>[output] maps</c> names it.</summary>
    internal bool OnRequest { get; init; }

    internal string File => $"maps/{Name}.tif";

    internal bool IsByte => DataType == MapType.Byte;

    public static string Describe(FlagBit[] bits) =>
        "Sum of: " + string.Join(", ", bits.Select(bit => $"{bit.Value} {bit.Label}"));

    public bool SharesScaleWith(MapSpec other) => (ScaleOf ?? Name) == (other.ScaleOf ?? other.Name);

    public MapSpec WithRange(Dictionary<string, double[]>? ranges) =>
        ranges is null
            ? this
            : this with
            {
                Range = RangeKeys.Select(ranges.GetValueOrDefault).FirstOrDefault(range => range is not null),
            };

    public MapSpec Sd() =>
        this with
        {
            Name = Name + "_sd",
            Description = Tr($"{Description}, standard deviation"),
            IsSd = true,
            Palette = Palette.Spread,
            RangeFrom = null,
        };

    public MapSpec AsFlags(FlagBit[] bits) =>
        this with
        {
            Description = Describe(bits),
            Unit = "flags",
            DataType = MapType.Byte,
            Flags = bits,
        };
}
