using Microsoft.Playwright;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests.Layout;

public sealed class ShellTests(Chromium chromium)
{
    private const string Light = "rgb(244, 246, 249)";
    private const string Dark = "rgb(14, 19, 28)";

    [Fact]
    public async Task The_theme_follows_the_system_and_times_the_viewers_zone_until_the_viewer_chooses()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        var (page, at) = (visit.Page, DateTimeOffset.UtcNow.AddHours(-1));
        var target = await visit.Server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(visit.Server);
        await agent.ReportAsync(Facts.Measured(target, 1500) with { At = at });
        var changed = (await visit.Server.OnlyPathAsync()).ChangedAt.UtcDateTime;
        await page.GotoAsync("/paths/1");
        var (body, since) = (page.Locator("body"), page.Locator(".summary local-time span"));

        await Expect(since).ToContainTextAsync($"{changed.AddHours(9):HH:mm:ss}");
        await Expect(since).ToHaveAttributeAsync("title", $"{changed:yyyy-MM-dd HH:mm:ss} UTC");
        await Expect(body).ToHaveCSSAsync("background-color", Light);
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Expect(body).ToHaveCSSAsync("background-color", Dark);

        await visit.PressAsync("Switch between light and dark");
        await page.GetByTitle("Switch between your time zone and UTC").ClickAsync();
        await page.ReloadAsync();
        await Expect(since).ToContainTextAsync($"{changed:HH:mm:ss}");
        await Expect(body).ToHaveCSSAsync("background-color", Light);
        Assert.Empty(visit.Faults);
    }
}
