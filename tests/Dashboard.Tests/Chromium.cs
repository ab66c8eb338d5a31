using Microsoft.Playwright;
using PmtuFleet.Dashboard.Tests;
using PmtuFleet.Server.Tests.Harness;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace PmtuFleet.Dashboard.Tests;

/// <summary>One browser for all tests: the one that <c>LAB_CHROMIUM</c> names, or else the first on the path.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright _playwright;
    private IBrowser _browser;

    /// <summary>Opens a page in a new profile, whose time zone is far from UTC.</summary>
    public async Task<IPage> OpenAsync(string origin)
    {
        var profile = await _browser.NewContextAsync(new() { BaseURL = origin, Locale = "en-GB", TimezoneId = "Asia/Tokyo" });
        return await profile.NewPageAsync();
    }

    public async ValueTask InitializeAsync()
    {
        var found = from name in new[] { "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome" }
                    from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
                    select Path.Combine(folder, name);
        var executable = Environment.GetEnvironmentVariable("LAB_CHROMIUM") ?? found.FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("Chromium is not on the PATH. Install it, or name it in LAB_CHROMIUM.");

        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = executable,

            // Nothing but the server under test is to be contacted, whatever Chromium would like to fetch.
            Args = ["--no-proxy-server", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        SetDefaultExpectTimeout((float)Eventually.Limit.TotalMilliseconds);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
