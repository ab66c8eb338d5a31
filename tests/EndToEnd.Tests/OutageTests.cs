namespace PmtuFleet.EndToEnd.Tests;

public sealed class OutageTests
{
    [Fact]
    public async Task Through_kills_a_partition_and_a_full_server_disk_every_event_is_stored_once_and_in_order()
    {
        using var fleet = await Fleet.StartAsync(beforeServer: host =>
            host.Shell("mkdir server-data; mount -n -t tmpfs -o size=48m tmpfs server-data"));
        using var agent = new WatchedAgent(fleet, "fra");
        await ReplayAfterAnOutageAsync(fleet, agent);
        await agent.AddTargetsAsync(19);
        await agent.UntilStoredAsync(1450);

        // Each fault strikes at the first result of twenty searches, while the rest are being written, sent and committed.
        foreach (var (first, second) in new[] { (1400, 1300), (1500, 1420) })
        {
            await agent.NarrowAsync(first);
            await agent.Restart().WaitForLogAsync("Connected to");
            agent.Restart();
            await agent.UntilStoredAsync(first);
            await agent.NarrowAsync(second);
            await fleet.Server.RestartAsync();
            await agent.Restart().WaitForLogAsync("Connected to");
        }

        using (fleet.Lab.Network.Links[^1].Cut())
        {
            await agent.NarrowAsync(1380);
            await agent.NarrowAsync(1350);
        }

        await agent.UntilStoredAsync(1350);
        fleet.Server.Node.Shell("cat /dev/zero > server-data/filler || true");
        for (var size = 1340; !fleet.Server.Process.Log.Contains("disk is full", StringComparison.Ordinal); size -= 4)
        {
            Assert.True(size > 1260, "The server should have run out of disk.");
            await agent.NarrowAsync(size);
        }

        await agent.NarrowAsync(1460);
        fleet.Server.Node.Shell("rm server-data/filler");
        await agent.UntilStoredAsync(1460);

        await agent.AssertStoredIsProducedAsync();
        Assert.Empty(await agent.HistoryAsync("gap"));
    }

    /// <summary>The replay fills in the history, and pages only for what still holds.</summary>
    private static async Task ReplayAfterAnOutageAsync(Fleet fleet, WatchedAgent agent)
    {
        await using var webhook = await WebhookReceiver.SubscribeAsync(fleet.Server);
        agent.Restart();
        await agent.AddTargetsAsync(1);
        await agent.UntilStoredAsync(1500);

        fleet.Server.Process.Dispose();
        await agent.NarrowAsync(1400);
        agent.Restart();
        await agent.NarrowAsync(1300);
        Assert.Equal(0, (await agent.Process.StopAsync()).ExitCode);
        agent.Restart();
        await agent.NarrowAsync(1450);
        await fleet.Server.RestartAsync();

        await agent.UntilStoredAsync(1450);
        Assert.Equal([1500, 1400, 1300, 1450], await agent.StoredSizesAsync());
        await webhook.WaitForAsync("pmtu.dropped", 1);
        Assert.Equal([(1500, 1450)], webhook.Drops.Select(drop => drop.Change));
        await fleet.Api.DeleteAsync("webhooks/paths");
    }
}
