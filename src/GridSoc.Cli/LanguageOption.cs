using System.CommandLine;
using GridSoc.Diagnostics;

namespace GridSoc.Cli;

/// <summary><c>--language</c>, which is read before the commands are made, because their help is in it.</summary>
internal static class LanguageOption
{
    private const string Name = "--language";

    public static Option<string> Create() =>
        new Option<string>(Name) { Description = "en: English. zh: 简体中文.", Recursive = true }.AcceptOnlyFromAmong(
            Language.All
        );

    /// <summary>Without the option, the run file decides.</summary>
    public static IDisposable Apply(string[] args)
    {
        string[] words = [.. args.SelectMany(arg => arg.Split(['=', ':'], 2))];
        string? chosen = words.SkipWhile(word => word != Name).ElementAtOrDefault(1);

        return Language.Use(Language.All.Contains(chosen) ? chosen : null);
    }
}
