namespace GridSoc.Engine.Contract;

/// <summary>A part of an explanation: a heading, and lines of a label and a text.</summary>
internal sealed record TextBlock(string Heading)
{
    public List<(string Label, string Text)> Lines { get; } = [];

    /// <summary>To five digits, but with no exponent for a large number.</summary>
    public static string Number(double value) =>
        Math.Abs(value) switch
        {
            double.NaN or double.PositiveInfinity => Tr("no value"),
            >= 1e4 and < 1e12 => $"{value:F0}",
            _ => $"{value + 0:G5}",
        };

    public static string Numbers(IEnumerable<double> values) => string.Join("  ", values.Select(Number));

    public TextBlock Add(string label, string text)
    {
        Lines.Add((label, text));
        return this;
    }
}
