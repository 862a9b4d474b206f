using PuppeteerSharp;

namespace GridSoc.Tests.Fixtures;

/// <summary>A page in Chromium, with the network off. It fails at its end if the page complained or asked for a URL.</summary>
internal sealed class OfflinePage : IOpenPage
{
    private readonly List<string> complaints = [];
    private IBrowser chromium;

    public IPage Page { get; private set; }

    public static async Task<OfflinePage> Open(string file, int width = 1200)
    {
        string program = Shell
            .Run(".", "command -v chromium || command -v chromium-browser || command -v google-chrome")
            .Succeeded()
            .Output.Trim();
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        var browser = new OfflinePage
        {
            chromium = await Puppeteer.LaunchAsync(
                new()
                {
                    ExecutablePath = program,
                    Args = Environment.IsPrivilegedProcess ? [.. flags, "--no-sandbox"] : flags,
                }
            ),
        };
        IPage page = await browser.chromium.NewPageAsync();
        browser.Page = page;
        page.Console += (_, e) => browser.complaints.Add(e.Message.Text);
        page.PageError += (_, e) => browser.complaints.Add(e.Message);
        page.Request += (_, e) =>
            browser.complaints.AddRange(
                new[] { e.Request.Url }.Where(url => url.StartsWith("http", StringComparison.Ordinal))
            );
        await page.SetOfflineModeAsync(true);
        await page.SetViewportAsync(new() { Width = width, Height = 900 });
        await page.GoToAsync(new Uri(file).AbsoluteUri);
        return browser;
    }

    /// <summary>Evaluates an expression once the page has drawn what is due.</summary>
    public async Task<T> Ask<T>(string expression)
    {
        await Page.EvaluateExpressionAsync(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        );
        return await Page.EvaluateExpressionAsync<T>(expression);
    }

    public Task<string> Text(string selector) => Ask<string>($"document.querySelector('{selector}').textContent");

    public Task Click(decimal x, decimal y) => Page.Mouse.ClickAsync(x, y);

    public Task Print(string path) => Page.PdfAsync(path);

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        Assert.Empty(complaints);
    }
}
