using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Reporting;
using GridSoc.Reporting.Tables;

namespace GridSoc.Cli;

/// <summary>The protocol of <c>--json</c>: one object to a line on standard output. docs/clients.md gives it. Thread-safe.</summary>
internal sealed class Events : IProgress<double>, IDisposable
{
    private const int Steps = 1000;
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(400);
    private static readonly JsonSerializerOptions OnOneLine = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly TextWriter output = Console.Out;
    private readonly StringWriter printed = new(CultureInfo.InvariantCulture);
    private readonly Lock turn = new();
    private readonly Timer heartbeat;
    private (string Stage, int Done, int Total) progress = ("planning", 0, Steps);
    private bool isOver;

    /// <summary>Takes over standard output, and cancels at the line <c>cancel</c> on standard input.</summary>
    public Events()
    {
        Console.SetOut(printed);
        heartbeat = new(_ => WriteProgress(), null, TimeSpan.Zero, Beat);
        new Thread(ListenForCancel) { IsBackground = true }.Start();
    }

    /// <summary>What the command found. Its members join the last event.</summary>
    public JsonObject Found { get; } = [];

    public void Report(double value) => Report(value < 1 ? "computing" : "finishing", (int)(Steps * value), Steps);

    public void Report(string stage, int done, int total)
    {
        lock (turn)
        {
            bool isNewStage = stage != progress.Stage;
            progress = (stage, done, total);
            if (isNewStage)
                WriteProgress();
        }
    }

    public void Add(Diagnostic diagnostic) =>
        Write(
            "diagnostic",
            new()
            {
                ["code"] = diagnostic.Code,
                ["severity"] = Names.Of(diagnostic.Severity),
                ["key"] = diagnostic.Places.Select(KeyOf).FirstOrDefault(key => key is not null),
                ["text"] = diagnostic.Text,
                ["arguments"] = ArgumentsOf(diagnostic),
            }
        );

    public void Add(WrittenFile file) =>
        Write(
            "output",
            new()
            {
                ["path"] = file.Path,
                ["kind"] = file.Kind,
                ["title"] = file.Title,
                ["unit"] = file.Unit,
                ["style"] = file.Style,
                ["show"] = file.Show,
            }
        );

    public void Add(Sheet table)
    {
        static JsonNode? Of(object? cell) =>
            cell is double number
                ? (double.IsFinite(number) ? JsonValue.Create(number) : null)
                : JsonValue.Create((string?)cell);
        Found["columns"] = new JsonArray([.. table.Header.Select(Of)]);
        Found["rows"] = new JsonArray([.. table.Rows.Select(row => new JsonArray([.. row.Select(Of)]))]);
    }

    /// <summary>Writes the last event.</summary>
    public void Finish(string status)
    {
        Found.Insert(0, "status", status);
        Found["text"] = printed.ToString();
        lock (turn)
        {
            Write("result", Found);
            isOver = true;
        }
    }

    public void Dispose()
    {
        heartbeat.Dispose();
        printed.Dispose();
    }

    private static void ListenForCancel()
    {
        while (Console.In.ReadLine() is { } line)
            if (line.Trim() == "cancel")
                Interruption.Cancel();
    }

    private static JsonObject ArgumentsOf(Diagnostic message)
    {
        var arguments = new JsonObject();
        foreach (MessageArgument argument in message.Arguments)
        {
            if (argument.Phrase is { } phrase)
                arguments[argument.Name] = new JsonObject
                {
                    ["code"] = phrase.Code,
                    ["text"] = phrase.Text,
                    ["arguments"] = ArgumentsOf(phrase),
                };
            else
                arguments[argument.Name] = argument.Number is { } number
                    ? JsonValue.Create(number)
                    : JsonValue.Create(argument.Value);
        }
        return arguments;
    }

    /// <summary>A check of a layer's values names the layer, and no line of the run file.</summary>
    private static string? KeyOf(Place place)
    {
        string? layer = place.Line is null ? place.Key?.Split(' ', ',', '.')[0] : null;
        bool isInput = JobTypes
            .All.SelectMany(job => job.Inputs.Concat(job.LandInputs))
            .SelectMany(input => input.Kinds)
            .Any(kind => kind.Key == layer);
        return isInput && place.File != RunText.SetOption ? $"inputs.{layer}" : place.Key;
    }

    private void WriteProgress()
    {
        lock (turn)
            Write(
                "progress",
                new()
                {
                    ["stage"] = progress.Stage,
                    ["done"] = progress.Done,
                    ["total"] = progress.Total,
                }
            );
    }

    private void Write(string name, JsonObject fields)
    {
        fields.Insert(0, "event", name);
        string line = fields.ToJsonString(OnOneLine);
        lock (turn)
        {
            if (!isOver)
                output.Write(line + "\n");
        }
    }
}
