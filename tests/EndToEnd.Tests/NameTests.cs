namespace PmtuFleet.EndToEnd.Tests;

public sealed class NameTests
{
    private const string Name = "db.example.test";

    [Fact]
    public async Task A_name_that_does_not_resolve_is_a_status_and_a_changed_address_is_an_event_but_no_drop()
    {
        using var fleet = await Fleet.StartAsync(1400);
        await using var webhook = await WebhookReceiver.SubscribeAsync(fleet.Server);
        var (near, far) = (fleet.Lab.Router(1).Address(), fleet.Lab.Target.Address());
        fleet.StartAgent();
        await fleet.Api.PutAsync("targets/db", new { host = Name, family = "ipv4", intervalSeconds = 1 });

        var unresolved = await fleet.WaitForPathAsync(path => (string?)path["status"] == "problem");
        Assert.Contains(Name, (string?)unresolved["problem"]!["message"]);
        Assert.Null(unresolved["pathMtu"]);

        fleet.Lab.Agent.SetHosts((Name, near));
        Assert.Null((await fleet.WaitForSizeAsync(1500))["problem"]);

        fleet.Lab.Agent.SetHosts((Name, far));
        Assert.Equal(far, (string?)(await fleet.WaitForSizeAsync(1400))["address"]);
        Assert.Contains(far, (string?)Assert.Single(await fleet.HistoryAsync("addressChanged"))["detail"]);
        await webhook.WaitForAsync("blackhole.detected", 1);
        Assert.Empty(webhook.Drops);
    }
}
