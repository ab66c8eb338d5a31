using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests.Matrices;

public sealed class MatrixTests(Chromium chromium)
{
    [Fact]
    public async Task Many_targets_are_grouped_by_label_and_the_keyboard_leads_from_a_group_to_a_path()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        var targets = await Task.WhenAll(Enumerable.Range(0, 70).Select(number => visit.Server.PutTargetAsync(
            $"host-{number:00}", $$$"""{"host": "192.0.2.9", "labels": {"zone": "{{{(number < 60 ? "a" : "b&c")}}}"}}""")));
        await using var agent = await ScriptedAgent.StartAsync(visit.Server);
        await agent.ReportAsync([.. targets.Select(id => Facts.Measured(id, 1500, Verdict.Clear))]);
        await visit.Link("Matrix").ClickAsync();
        await Expect(visit.Page.Locator(".matrix tbody tr")).ToHaveCountAsync(2);

        await agent.ReportAsync(Facts.Measured(targets[61], 1450, Verdict.BlackHole));
        await Expect(visit.Link("1450 Black hole 1 of 10")).ToBeVisibleAsync();
        await visit.Link("zone=b&c 10 targets").ClickAsync();
        await Expect(visit.Rows).ToHaveCountAsync(10);

        await visit.Link("host-60").FocusAsync();
        foreach (var key in new[] { "ArrowRight", "ArrowDown", "Enter" })
        {
            await visit.Page.Keyboard.PressAsync(key);
        }

        await Expect(visit.Heading).ToHaveTextAsync("edge → host-61");
        Assert.Empty(visit.Faults);
    }
}
