using System.Text.Json.Nodes;

namespace PmtuFleet.EndToEnd.Tests;

public class TargetSettingsTests
{
    [Fact]
    public async Task A_strategy_set_on_a_target_starts_from_its_cached_size_after_a_restart()
    {
        using var fleet = await Fleet.StartAsync(narrowMtu: 1400);
        var agent = fleet.StartAgent();
        await fleet.Api.PutAsync("targets/db", new { host = fleet.Lab.Target.Address(), strategy = "opt-binary" });
        var path = await fleet.WaitForSizeAsync(1400);
        async Task<int[]> FirstProbes() =>
            [.. (await fleet.Api.GetAsync($"paths/{path["id"]}"))["lastMeasurement"]!["trace"]!.AsArray()
                .Select(probe => (int)probe!["size"]!).SkipWhile(size => size <= 1280).Take(2)];
        Assert.True(await FirstProbes() is [1500, 1392]);

        await agent.StopAsync();
        fleet.StartAgent();
        await Wait.UntilAsync(async () => await FirstProbes() is [1400, 1404], () => "a search that starts at the cached size");
        Assert.Equal([1400], await fleet.StoredSizesAsync());
    }

    [Fact]
    public async Task A_target_follows_its_interface_and_can_be_pinned_and_paused()
    {
        using var fleet = await Fleet.StartAsync();
        var (lab, host) = (fleet.Lab, fleet.Lab.Target.Address());
        fleet.StartAgent();
        await fleet.AddTargetAsync();
        await fleet.WaitForSizeAsync(1500);

        lab.Links[0].SetMtu(1450);
        Assert.Equal("clear", (string?)(await fleet.WaitForSizeAsync(1450))["verdict"]);

        await fleet.Api.PutAsync("targets/db", new { host, intervalSeconds = 1, pinnedMtu = 1300 });
        await fleet.WaitForSizeAsync(1300);
        var larger = lab.Router(1).Count("icmp type echo-request meta length > 1300");
        var all = lab.Router(1).Count("icmp type echo-request");
        await Wait.UntilAsync(() => all.Packets >= 4, () => "two confirmations");
        Assert.Equal(0, larger.Packets);

        // A second target's confirmations measure out the time in which the paused one must stay silent.
        await fleet.Api.PutAsync("targets/db", new { host, intervalSeconds = 1, paused = true });
        await fleet.WaitForPathAsync((JsonNode path) => (string?)path["state"] == "disabled");
        var (paused, other) = (lab.Router(1).Count($"ip daddr {host}"), lab.Router(1).Count("icmp type echo-request"));
        await fleet.Api.PutAsync("targets/other", new { host = lab.Router(2).Address(), intervalSeconds = 1 });
        await Wait.UntilAsync(() => other.Packets >= 9, () => "three intervals");
        Assert.Equal(0, paused.Packets);
    }
}
