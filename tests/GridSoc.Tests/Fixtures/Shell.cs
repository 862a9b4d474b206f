using System.Diagnostics;
using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace GridSoc.Tests.Fixtures;

internal sealed record CommandOutcome(int Exit, string Output, string Errors)
{
    public Dictionary<string, string>[] Rows => Shell.Csv(Succeeded().Output);

    public CommandOutcome Succeeded()
    {
        Assert.True(Exit == 0, $"Exit {Exit}: {Errors}{Output}");
        return this;
    }

    public void Refused(params string[] words)
    {
        Assert.True(Exit == 2, $"Exit {Exit}: {Errors}");
        Assert.DoesNotContain("   at ", Errors);
        Says(Errors, words);
    }

    /// <summary>From a table of names and values.</summary>
    public double Value(string name) => Rows.First(row => row.ContainsValue(name)).Number("value");
}

/// <summary>Runs real programs: the built gridsoc is first on the path.</summary>
internal static class Shell
{
    private static string Configuration =>
        System
            .Reflection.CustomAttributeExtensions.GetCustomAttribute<System.Reflection.AssemblyConfigurationAttribute>(
                typeof(Shell).Assembly
            )
            .Configuration;

    public static Process Start(string folder, string command)
    {
        var start = new ProcessStartInfo("bash", ["-c", command])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // A build that records its coverage cannot do so on a disk that is made to fail.
        bool breaksDisk = System.Text.RegularExpressions.Regex.IsMatch(command + folder, "ulimit|strace|write-limit");
        string program = breaksDisk
            ? Repo.At($"src/GridSoc.Cli/bin/{Configuration}/net10.0")
            : AppContext.BaseDirectory;
        start.Environment["PATH"] = $"{program}:{start.Environment["PATH"]}";
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(
            Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../..")
        );
        return Process.Start(start);
    }

    public static CommandOutcome Run(string folder, string command)
    {
        using Process process = Start(folder, command);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }

    public static Dictionary<string, string>[] Csv(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","] };
        string[] header = parser.ReadFields();
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } cells)
            rows.Add(header.Zip(cells).ToDictionary());
        return [.. rows];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
