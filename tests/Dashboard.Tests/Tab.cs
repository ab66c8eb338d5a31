using System.Collections.Concurrent;
using Microsoft.Playwright;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests;

/// <summary>A fresh browser profile, pointed at one server, that notes whatever a page does wrong.</summary>
internal class Tab : IAsyncDisposable
{
    public const string Password = "correct horse battery";

    public Tab(IPage page, string origin)
    {
        Page = page;
        page.SetDefaultTimeout((float)Eventually.Limit.TotalMilliseconds);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.Request += (_, request) => Note(!request.Url.StartsWith($"{origin}/", StringComparison.Ordinal), request.Url);
    }

    public IPage Page { get; }

    /// <summary>Errors in the console, and requests to any other origin.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public ILocator Heading => Page.Locator("h1");

    public ILocator Main => Page.Locator("main");

    public ILocator Rows => Page.Locator("tbody tr");

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async Task SetPasswordAsync(string password, string again)
    {
        await Page.GetByLabel("Password").FillAsync(password);
        await Page.GetByLabel("Confirm").FillAsync(again);
        await PressAsync("Save and sign in");
    }

    public async Task SetUpAsync(string link)
    {
        await Page.GotoAsync(link);
        await SetPasswordAsync(Password, Password);
        await Expect(Heading).ToHaveTextAsync("Overview");
    }

    public virtual async ValueTask DisposeAsync() => await Page.Context.CloseAsync();

    private void Note(bool faulty, string text)
    {
        if (faulty)
        {
            Faults.Enqueue(text);
        }
    }
}
