using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GridSoc.Tests.Fixtures;

/// <summary>What a test does with a page in any browser.</summary>
internal interface IOpenPage : IAsyncDisposable
{
    Task<T> Ask<T>(string expression);

    Task<string> Text(string selector);

    Task Click(decimal x, decimal y);

    Task Print(string path);
}

/// <summary>A page in Firefox, driven by WebDriver BiDi. PuppeteerSharp needs a version of that library which we cannot restore.</summary>
internal sealed class FirefoxPage : IOpenPage
{
    private readonly string profile = Directory.CreateTempSubdirectory("gridsoc-firefox-").FullName;
    private readonly ClientWebSocket socket = new();
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(3));
    private Process firefox;
    private string context;
    private int lastId;

    public static async Task<FirefoxPage> Open(string file)
    {
        var page = new FirefoxPage();
        string[] arguments =
        [
            "--headless",
            "--offline",
            "--no-remote",
            "--profile",
            page.profile,
            "--remote-debugging-port",
            "0",
        ];
        page.firefox = Process.Start(
            new ProcessStartInfo("firefox-esr", arguments)
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
                Environment = { ["HOME"] = page.profile },
            }
        );
        Match address = Match.Empty;
        while (!address.Success)
            address = Regex.Match(
                await page.firefox.StandardError.ReadLineAsync(page.patience.Token),
                @"ws://127\.0\.0\.1:\d+"
            );
        _ = page.firefox.StandardError.ReadToEndAsync();
        page.socket.Options.Proxy = null;
        await page.socket.ConnectAsync(new($"{address.Value}/session"), page.patience.Token);
        await page.Send("session.new", new { capabilities = new { } });
        page.context = (string)(await page.Send("browsingContext.create", new { type = "tab" }))["context"];
        await page.Send(
            "browsingContext.setViewport",
            new { page.context, viewport = new { width = 1200, height = 900 } }
        );
        await page.Send(
            "browsingContext.navigate",
            new
            {
                page.context,
                url = new Uri(file).AbsoluteUri,
                wait = "complete",
            }
        );
        return page;
    }

    public async Task<T> Ask<T>(string expression)
    {
        string drawn =
            $"new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => JSON.stringify(({expression})))";
        JsonNode answer = await Send(
            "script.evaluate",
            new
            {
                expression = drawn,
                target = new { context },
                awaitPromise = true,
            }
        );
        Assert.True(answer["result"] is not null, answer.ToJsonString());
        return JsonSerializer.Deserialize<T>((string)answer["result"]["value"]);
    }

    public Task<string> Text(string selector) => Ask<string>($"document.querySelector('{selector}').textContent");

    public Task Click(decimal x, decimal y)
    {
        object[] actions =
        [
            new
            {
                type = "pointerMove",
                x = (int)x,
                y = (int)y,
            },
            new { type = "pointerDown", button = 0 },
            new { type = "pointerUp", button = 0 },
        ];
        return Send(
            "input.performActions",
            new
            {
                context,
                actions = new[]
                {
                    new
                    {
                        type = "pointer",
                        id = "mouse",
                        actions,
                    },
                },
            }
        );
    }

    public async Task Print(string path) =>
        await File.WriteAllBytesAsync(
            path,
            Convert.FromBase64String((string)(await Send("browsingContext.print", new { context }))["data"])
        );

    public async ValueTask DisposeAsync()
    {
        socket.Dispose();
        firefox.Kill(entireProcessTree: true);
        await firefox.WaitForExitAsync();
        firefox.Dispose();
        patience.Dispose();
        Directory.Delete(profile, recursive: true);
    }

    private async Task<JsonNode> Send(string method, object parameters)
    {
        byte[] command = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                id = ++lastId,
                method,
                @params = parameters,
            }
        );
        await socket.SendAsync(command, WebSocketMessageType.Text, endOfMessage: true, patience.Token);
        await using var message = WebSocketStream.CreateReadableMessageStream(socket);
        JsonNode answer = await JsonNode.ParseAsync(message, cancellationToken: patience.Token);
        Assert.True((string)answer["type"] == "success", answer.ToJsonString());
        return answer["result"];
    }
}
