using Microsoft.Playwright;
using PmtuFleet.Dashboard.Tests;
using PmtuFleet.Server.Tests.Harness;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace PmtuFleet.Dashboard.Tests;

/// <summary>One browser for all tests: the one that <c>PMTU_CHROMIUM</c> names, or else the first on the path.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright _playwright;

    public IBrowser Browser { get; private set; }

    public async ValueTask InitializeAsync()
    {
        var found = from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
                    from name in new[] { "chromium", "chromium-browser", "google-chrome" }
                    select Path.Combine(folder, name);
        var executable = Environment.GetEnvironmentVariable("PMTU_CHROMIUM") ?? found.FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("Chromium is not on the PATH. Install it, or name it in PMTU_CHROMIUM.");

        _playwright = await Playwright.CreateAsync();
        Browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = executable, Args = ["--disable-quic"] });
        SetDefaultExpectTimeout((float)Eventually.Limit.TotalMilliseconds);
    }

    public async ValueTask DisposeAsync()
    {
        await (Browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
