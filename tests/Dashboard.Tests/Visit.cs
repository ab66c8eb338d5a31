using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests;

/// <summary>A person with a fresh browser profile, in front of a fresh server.</summary>
internal sealed class Visit(RunningServer server, IPage page) : IAsyncDisposable
{
    public const string Password = "correct horse battery";

    public RunningServer Server => server;

    public IPage Page => page;

    /// <summary>Errors in the console, and requests to any other origin.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public string SetupLink => Regex.Match(Banner.Describe(server.Services), @"\S+/setup\?\S+").Value;

    public static async Task<Visit> StartAsync(Chromium chromium, Func<ServerOptions, ServerOptions> configure = null)
    {
        var server = await RunningServer.StartAsync(configure);
        var page = await chromium.Browser.NewPageAsync(new() { BaseURL = server.Url, Locale = "en-GB" });
        var visit = new Visit(server, page);
        page.PageError += (_, error) => visit.Faults.Enqueue(error);
        page.Console += (_, message) => visit.Note(message.Type == "error", message.Text);
        page.Request += (_, request) => visit.Note(!request.Url.StartsWith(server.Url, StringComparison.Ordinal), request.Url);
        return visit;
    }

    public static async Task<Visit> SignedInAsync(Chromium chromium, Func<ServerOptions, ServerOptions> configure = null)
    {
        var visit = await StartAsync(chromium, configure);
        await visit.Page.GotoAsync(visit.SetupLink);
        await visit.SetPasswordAsync(Password, Password);
        await Expect(visit.Heading).ToHaveTextAsync("Paths");
        return visit;
    }

    public ILocator Heading => page.Locator("h1");

    public ILocator Rows => page.Locator("tbody tr");

    public Task PressAsync(string button) => page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async Task SetPasswordAsync(string password, string again)
    {
        await page.GetByLabel("Password").FillAsync(password);
        await page.GetByLabel("Confirm").FillAsync(again);
        await PressAsync("Save and sign in");
    }

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        await server.DisposeAsync();
    }

    private void Note(bool faulty, string text)
    {
        if (faulty)
        {
            Faults.Enqueue(text);
        }
    }
}
