using Microsoft.Playwright;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>The system's Chromium, headless.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    private const string Password = "correct horse battery staple";

    public static async Task<Browser> StartAsync()
    {
        var playwright = await Playwright.CreateAsync();
        return new Browser(playwright, await SystemChromium.LaunchAsync(playwright));
    }

    /// <summary>Does what a new admin does: sets the password by the printed link, then signs in with it.</summary>
    public async Task<IPage> SignInAsync(LabServer server)
    {
        var setup = await SubmitPasswordAsync(await server.SetupLinkAsync());
        await setup.Context.CloseAsync();
        return await SubmitPasswordAsync($"{server.LocalUrl}/login");
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private async Task<IPage> SubmitPasswordAsync(string url)
    {
        var page = await chromium.NewPageAsync();
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        await page.GotoAsync(url);
        foreach (var field in await page.Locator("input[type=password]").AllAsync())
        {
            await field.FillAsync(Password);
        }

        await page.Locator("button[type=submit]").ClickAsync();
        await page.WaitForURLAsync(now => new Uri(now).AbsolutePath != new Uri(url).AbsolutePath);
        return page;
    }
}
