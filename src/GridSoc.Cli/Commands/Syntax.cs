using System.CommandLine;
using System.Globalization;
using System.Numerics;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Output;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Reporting;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Numerics;

namespace GridSoc.Cli.Commands;

/// <summary>Short forms for declaring commands, and the options that several share.</summary>
internal static class Syntax
{
    public static readonly Option<int?> Threads = Option<int?>(
        "--threads",
        "N",
        Tr("Threads to use. Default: one for each core.")
    );
    public static readonly Option<string[]> Set = Option<string[]>(
        "--set",
        "KEY=VALUE",
        Tr("Give one key of the run file another value, as in inputs.clay.error=20%. May be repeated.")
    );

    public static readonly Option<bool> Overwrite = Option<bool>(
        "--overwrite",
        null,
        Tr("Replace what an earlier run wrote there.")
    );
    public static readonly Option<string> FigureFile = Option<string>(
        "--figure",
        "FILE.png",
        Tr("Also draw the figure, as PNG or SVG.")
    );

    public static readonly Option<string> TableEncoding = Option<string>(
        "--encoding",
        "NAME",
        Tr("The table's encoding, if it is not UTF-8 or GBK: shift_jis, windows-1251, euc-kr, big5, ….")
    );

    public static readonly Option<string> TableCrs = Option<string>(
        "--table-crs",
        "CRS",
        Tr("The CRS of the table's columns x and y, if it has no longitude and latitude.")
    );

    /// <summary>What every command that reads a run file or a shard starts from.</summary>
    public static RunOptions OptionsOf(ParseResult parsed) =>
        new()
        {
            Jobs = JobTypes.All,
            Set = parsed.GetValue(Set) ?? [],
            Threads = parsed.GetValue(Threads),
            Cancellation = Interruption.Watch(),
            Log = Terminal.Detail,
        };

    public static TableFile TableOf(ParseResult parsed, string path) => new(path, parsed.GetValue(TableEncoding));

    public static Command Command(
        string name,
        string description,
        string example,
        Symbol[] symbols,
        Action<ParseResult> action
    )
    {
        var command = new Command(name, description);
        Help.Examples[command] = example;
        foreach (Argument argument in symbols.OfType<Argument>())
            command.Add(argument);
        foreach (Option option in symbols.OfType<Option>())
            command.Add(option);
        command.SetAction(action);
        return command;
    }

    /// <summary>A command whose result is CSV on standard output.</summary>
    public static Command TableCommand(
        string name,
        string description,
        string example,
        Symbol[] symbols,
        Func<ParseResult, Findings, Sheet> action
    ) => Command(name, description, example, symbols, parsed =>
        {
            var findings = new Findings();
            Terminal.Print(action(parsed, findings));
            Terminal.Warn(findings.Warnings);
        });

    public static Argument<string> Argument(string name, string description) => new(name) { Description = description };

    public static Option<T> Option<T>(string name, string? value, string description, bool required = false) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Required = required,
        };

    /// <summary>Parsed here, because the library would read 2,5 as 25.</summary>
    public static Option<T?> Number<T>(string name, string value, string description, Interval range)
        where T : struct, INumber<T> =>
        new(name)
        {
            HelpName = value,
            Description = description,
            CustomParser = result =>
            {
                if (
                    T.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out T number)
                    && range.Contains(double.CreateChecked(number))
                )
                    return number;
                result.AddError(Messages.OptionOutOfRange(name, result.Tokens[0].Value, range.Min, range.Max).Text);
                return null;
            },
        };

    /// <summary>Draws a figure if <see cref="FigureFile"/> asks for it.</summary>
    public static void Draw(ParseResult parsed, Func<Figure> draw, params string?[] inputs)
    {
        if (parsed.GetValue(FigureFile) is not { } path)
            return;
        bool isSvg = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
        if (!isSvg && !path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new InputException(Messages.FigureIsPng(path));
        var file = new OutputFile(path, parsed.GetValue(Overwrite), inputs);
        Figure figure = Lettering.Draw(draw)!;
        file.Write(staged => File.WriteAllBytes(staged, isSvg ? figure.ToSvg() : figure.ToPng()));
        Terminal.Warn(figure.Warnings);
        Terminal.Wrote(file.Path, "figure");
    }
}
