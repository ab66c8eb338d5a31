namespace PmtuFleet.EndToEnd.Tests;

/// <summary>
/// <code>
/// agent, a2, server - r1 - r2 =narrow= r3 - target, t2
///                     a3 - /
/// </code>
/// </summary>
public sealed class IncidentTests
{
    [Fact]
    public async Task One_router_fault_is_one_incident_and_a_receiver_that_is_down_across_a_restart_misses_nothing()
    {
        using var lab = new LabPath();
        Node[] agents = [lab.Agent, Attach("a2", hop: 1), Attach("a3", hop: 2)];
        Node[] targets = [lab.Target, Attach("t2", hop: 3)];
        var host = Attach("server", hop: 1);
        lab.Network.Route();
        lab.FilterPtbs();
        var server = await LabServer.StartAsync(host);
        await using var paths = await WebhookReceiver.SubscribeAsync(server);
        await using var incidents = await WebhookReceiver.SubscribeAsync(server, "incidents");
        Array.ForEach(agents, agent => server.StartAgent(agent));
        foreach (var target in targets)
        {
            await server.Api.PutAsync(
                $"targets/{target.Name}", new { host = target.Address(), intervalSeconds = 1, raiseSeconds = 3 });
        }

        await UntilAllCarryAsync(1500);
        paths.Down = true;
        lab.Links[2].SetMtu(1450);
        await UntilAllCarryAsync(1450);
        var incident = await server.Api.WaitForAsync("incidents", found => (int?)found["paths"] == 6);
        Assert.Single(await server.Api.ListAsync("incidents"));
        Assert.Matches(
            @"^6 paths fell from 1500 to 1450 after \S+; black hole; likely VXLAN; clamp MSS to 1410$",
            (string?)incident["summary"]);

        await server.Api.WaitForAsync("webhooks", webhook => (int?)webhook["pending"] == 12);
        await server.RestartAsync();
        paths.Down = false;
        lab.Links[2].SetMtu(1500);
        await paths.WaitForAsync("blackhole.cleared", 6);
        await incidents.WaitForAsync("incident.resolved", 1);

        Assert.Equal("recovered", (string?)Assert.Single(await server.Api.ListAsync("incidents"))["resolution"]);
        Assert.InRange(incidents.All.DistinctBy(delivery => delivery.Id).Count(), 2, 5);
        Assert.All(
            paths.All.DistinctBy(delivery => delivery.Id).GroupBy(delivery => (long?)delivery.Data["pathId"]),
            path => Assert.Equal(
                ["pmtu.dropped", "blackhole.detected", "pmtu.recovered", "blackhole.cleared"], path.Select(sent => sent.Type)));

        Node Attach(string name, int hop)
        {
            var node = lab.Network.AddNode(name);
            lab.Network.Connect(lab.Router(hop), node);
            return node;
        }

        Task UntilAllCarryAsync(int size) => Wait.UntilAsync(
            async () => (await server.Api.ListAsync("paths")).Count(path => (int?)path["pathMtu"] == size) == 6,
            () => $"six paths at {size}");
    }
}
