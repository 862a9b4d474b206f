using CsCheck;
using GridSoc.Engine;
using GridSoc.Geo;

namespace GridSoc.Tests.Fixtures;

internal static class Expect
{
    public static void Near(double expected, double actual, double within) =>
        Assert.True(Math.Abs(expected - actual) <= within, $"Expected {expected:R} ± {within}, and got {actual:R}.");

    public static void Close(double expected, double actual, double share = 1e-6) =>
        Near(expected, actual, share * Math.Abs(expected));

    /// <summary>
    /// Each fact is a message's code, such as "file-missing", or that with some of its arguments and places: "key-unknown: error | clay".
    /// Anything else is a name or a number that the text must hold.
    /// </summary>
    public static void Says(string text, params string[] facts)
    {
        foreach (string fact in facts)
            Assert.True(
                Catalogue.Shows(text, fact) ?? text.Contains(fact, StringComparison.Ordinal),
                $"'{fact}' is not in: {text}"
            );
    }

    public static void Says(IEnumerable<string> lines, params string[] words) => Says(string.Join('\n', lines), words);

    public static void Refuses(Action action, params string[] words) =>
        Says(Assert.Throws<InputException>(action).Message, words);

    public static void Warns(RunResult result, string code) =>
        Assert.Contains(code, result.Notices.Select(warning => warning.Code));

    /// <summary>A property test whose every case follows from one seed. CsCheck's own Sample seeds only the first.
    /// </summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 20261221);
        for (int i = 0; i < count; i++)
            check(cases.Generate(random, null, out _));
    }

    public static Gen<double> AnyOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>Even over a range; CsCheck's own doubles favour round numbers.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Int[0, 1_000_000].Select(i => low + (high - low) * i / 1e6);
}
