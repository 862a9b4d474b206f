namespace GridSoc.Diagnostics;

/// <summary>
/// The language of everything that GridSoc says. It flows to the threads that a run starts, so that runs in different
/// languages can share a process.
/// </summary>
internal static class Language
{
    public const string English = "en",
        Chinese = "zh";

    public static readonly string[] All = [English, Chinese];

    private static readonly AsyncLocal<Scope?> Open = new();

    public static string Current => Open.Value?.Code ?? English;

    public static bool IsChinese => Current == Chinese;

    /// <summary>Holds until it is disposed. Without a code, the first <see cref="Suggest"/> decides.</summary>
    public static IDisposable Use(string? code) => Open.Value = new Scope(Open.Value) { Code = code };

    /// <summary>A run file's or a shard's language, which gives way to one that is already chosen.</summary>
    public static void Suggest(string? code)
    {
        if (Open.Value is { } scope)
            scope.Code ??= code;
    }

    private sealed class Scope(Scope? outer) : IDisposable
    {
        public string? Code { get; set; }

        public void Dispose() => Open.Value = outer;
    }
}
