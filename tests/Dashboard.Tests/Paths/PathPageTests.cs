using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests.Paths;

public sealed class PathPageTests(Chromium chromium)
{
    [Fact]
    public async Task The_chart_follows_a_drop_an_outage_and_the_return_size_without_a_reload()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        var (page, chart) = (visit.Page, visit.Page.GetByTestId("mtu-chart"));
        var target = await visit.Server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(visit.Server);
        await agent.ReportAsync(Facts.Measured(target, 1500, Verdict.Clear));
        await page.GotoAsync($"/paths/{(await visit.Server.OnlyPathAsync()).Id}");
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500");
        await page.EvaluateAsync("window.sameDocument = true");

        var drop = Facts.Measured(target, 1400, Verdict.BlackHole);
        Finding finding = new("wrongPtb", "A router claims <b>1500</b>.", "Check its tunnel.");
        await agent.ReportAsync(
            Facts.State(target, PathState.Base), drop with { Measurement = drop.Measurement with { Findings = [finding] } });
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500,1400");
        await Expect(chart).ToHaveAttributeAsync("data-bands", "blackHole");
        foreach (var text in new[] { "Fell from 1500 to 1400", "State: base", "After hop 2, 198.51.100.1", finding.Message })
        {
            await Expect(visit.Main).ToContainTextAsync(text);
        }

        await page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await page.GetByRole(AriaRole.Button, new() { Name = "Copy" }).First.ClickAsync();
        Assert.StartsWith(
            "ip route replace 192.0.2.9 mtu 1400", await page.EvaluateAsync<string>("navigator.clipboard.readText()"));

        await agent.ReportAsync(Facts.Measured(target, null, Verdict.Unreachable));
        await Expect(chart).ToHaveAttributeAsync("data-bands", "blackHole,unreachable");
        await Expect(page.GetByTestId("path-mtu")).ToHaveTextAsync("–");
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500,1400");
        await Expect(page.GetByTestId("clamp-mss")).ToBeHiddenAsync();

        var back = Facts.Measured(target, 1400, Verdict.Clear);
        await agent.ReportAsync(back with { Measurement = back.Measurement with { ReverseMtu = 1300 } });
        await Expect(chart).ToHaveAttributeAsync("data-return-sizes", "1300");
        await Expect(page.GetByTestId("clamp-mss")).ToContainTextAsync("size set 1260");
        await visit.Link("Changes only").ClickAsync();
        await Expect(page.GetByText("State: base")).ToBeHiddenAsync();

        await visit.PressAsync("Probe now");
        Assert.Equal(target, await agent.NextProbeRequestAsync());
        Assert.True(await page.EvaluateAsync<bool>("window.sameDocument"));
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_zoom_outlasts_new_results_and_a_reload_until_a_double_click()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        var (mouse, chart) = (visit.Page.Mouse, visit.Page.GetByTestId("mtu-chart"));
        var target = await visit.Server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(visit.Server);
        var earlier = Facts.Measured(target, 1500) with { At = DateTimeOffset.UtcNow.AddHours(-20) };
        await agent.ReportAsync(earlier, Facts.Measured(target, 1400));
        await visit.Page.GotoAsync("/paths/1");
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500,1400");

        var box = await chart.BoundingBoxAsync();
        await mouse.MoveAsync(box.X + 200, box.Y + 100);
        await mouse.DownAsync();
        await mouse.MoveAsync(box.X + 400, box.Y + 100, new() { Steps = 4 });
        await mouse.UpAsync();
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500");
        await agent.ReportAsync(Facts.Measured(target, 1300));
        await Expect(visit.Page.GetByTestId("path-mtu")).ToHaveTextAsync("1300");
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500");

        Assert.Matches(@"/paths/1\?from=\d{8}T\d{6}Z&to=\d{8}T\d{6}Z$", visit.Page.Url);
        await visit.Page.ReloadAsync();
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500");

        await chart.DblClickAsync();
        await Expect(chart).ToHaveAttributeAsync("data-sizes", "1500,1400,1300");
        await visit.Link("15m").ClickAsync();
        await Expect(visit.Page).ToHaveURLAsync("/paths/1?range=15m");
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_silent_agent_leaves_a_gap_in_the_chart_and_no_size()
    {
        await using var visit = await Visit.SignedInAsync(
            chromium, options => options with { AgentTimeout = TimeSpan.FromSeconds(1) });
        var target = await visit.Server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(visit.Server);
        await agent.ReportAsync(Facts.Measured(target, 1500, Verdict.Clear));

        await visit.Link("edge → db").ClickAsync();

        await Expect(visit.Page.GetByText("The agent is silent")).ToBeVisibleAsync();
        await Expect(visit.Page.GetByTestId("path-mtu")).ToHaveTextAsync("–");
        await Expect(visit.Page.GetByTestId("mtu-chart")).ToHaveAttributeAsync("data-bands", new Regex("noData$"));
    }
}
