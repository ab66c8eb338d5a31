using Microsoft.Playwright;

namespace PmtuFleet.Tests;

/// <summary>The browser that <c>LAB_CHROMIUM</c> names, or else the first on the path.</summary>
internal static class SystemChromium
{
    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = Find(),

        // Nothing but the server under test is to be contacted, whatever Chromium would like to fetch.
        Args = ["--no-proxy-server", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });

    private static string Find() => Environment.GetEnvironmentVariable("LAB_CHROMIUM") ?? (
        from name in (string[])["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
        from folder in Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException("Chromium is not on PATH. Run scripts/test, or set LAB_CHROMIUM.");
}
