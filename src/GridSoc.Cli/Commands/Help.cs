using System.Collections.Concurrent;
using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Globalization;

namespace GridSoc.Cli.Commands;

/// <summary>The usual help, followed by the command's example.</summary>
internal sealed class Help(HelpAction usual) : SynchronousCommandLineAction
{
    public static ConcurrentDictionary<Command, string> Examples { get; } = new();

    public override bool ClearsParseErrors => true;

    public static RootCommand AddTo(RootCommand root, string example)
    {
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        (option.Action, Examples[root]) = (new Help((HelpAction)option.Action!), example);
        return root;
    }

    public override int Invoke(ParseResult parseResult)
    {
        using var help = new StringWriter(CultureInfo.InvariantCulture);
        parseResult.InvocationConfiguration.Output = help;
        int status = usual.Invoke(parseResult);
        Console.Write(ParserWords.InHelp(help.ToString()));
        Console.WriteLine($"{Tr("Example:")}\n  {Examples[parseResult.CommandResult.Command]}");
        return status;
    }
}
