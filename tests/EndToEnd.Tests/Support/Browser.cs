using Microsoft.Playwright;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>The system's Chromium, headless.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    private const string Password = "correct horse battery staple";

    public static async Task<Browser> StartAsync()
    {
        var playwright = await Playwright.CreateAsync();
        return new Browser(playwright, await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = FindChromium(),

            // Nothing but the server under test is to be contacted, whatever Chromium would like to fetch.
            Args = ["--no-proxy-server", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        }));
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

    private static string FindChromium() => Environment.GetEnvironmentVariable("LAB_CHROMIUM") ?? (
        from name in (string[])["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
        from folder in Environment.GetEnvironmentVariable("PATH")!.Split(':')
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException("Chromium is not on PATH. Run scripts/test, or set LAB_CHROMIUM.");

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
