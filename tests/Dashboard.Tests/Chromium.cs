using Microsoft.Playwright;
using PmtuFleet.Dashboard.Tests;
using PmtuFleet.Server.Tests.Harness;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace PmtuFleet.Dashboard.Tests;

/// <summary>One browser for all tests.</summary>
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
        _playwright = await Playwright.CreateAsync();
        _browser = await SystemChromium.LaunchAsync(_playwright);
        SetDefaultExpectTimeout((float)Eventually.Limit.TotalMilliseconds);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
