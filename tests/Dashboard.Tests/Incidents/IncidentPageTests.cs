using PmtuFleet.Contracts.Alerts;
using PmtuFleet.Contracts.Incidents;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests.Incidents;

public sealed class IncidentPageTests(Chromium chromium)
{
    [Fact]
    public async Task One_fault_is_one_sentence_that_can_be_acknowledged_silenced_and_accepted()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        long[] targets = [await visit.Server.PutTargetAsync("db"), await visit.Server.PutTargetAsync("web")];
        await using var agent = await ScriptedAgent.StartAsync(visit.Server);
        var (open, state) = (visit.Page.GetByTestId("open-incidents"), visit.Page.GetByTestId("incident-state"));
        async Task<IncidentInfo> StoredAsync() => Assert.Single(await visit.Server.ListAsync<IncidentInfo>("incidents"));
        await agent.ReportAsync([.. targets.Select(target => Facts.Measured(target, 1500, Verdict.Clear))]);
        await Expect(open).ToContainTextAsync("No open incidents");

        await agent.ReportAsync([.. targets.Select(target => Facts.Measured(target, 1450, Verdict.BlackHole))]);
        await Expect(open.Locator("li")).ToContainTextAsync("2 paths fell from 1500 to 1450");
        await open.Locator("li a").ClickAsync();
        await Expect(visit.Page).ToHaveURLAsync($"/incidents/{(await StoredAsync()).Id}");
        await Expect(visit.Page.GetByTestId("members").Locator("tr")).ToHaveCountAsync(2);
        await Expect(visit.Main).ToContainTextAsync("After hop 2, 198.51.100.1");

        await visit.PressAsync("Acknowledge");
        await Expect(state).ToContainTextAsync("Acknowledged");
        Assert.Equal(AlertState.Acknowledged, (await StoredAsync()).State);

        await visit.Field("Length of the silence").SelectOptionAsync("900");
        await visit.PressAsync("Silence");
        await Expect(visit.Main).ToContainTextAsync("Its notifications are held");
        var silence = Assert.Single(await visit.Server.ListAsync<Silence>("silences"));
        Assert.Equal(TimeSpan.FromMinutes(15), silence.EndsAt - silence.StartsAt);

        await visit.PressAsync("Accept as normal");
        await visit.PressAsync("Yes, accept as normal");
        await Expect(state).ToContainTextAsync("Accepted");
        Assert.Equal(Resolution.Accepted, (await StoredAsync()).Resolution);
        Assert.Empty(visit.Faults);
    }
}
