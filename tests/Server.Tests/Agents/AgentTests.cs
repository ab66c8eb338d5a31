using System.Net;
using PmtuFleet.Contracts.Agents;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Agents;

public class AgentTests
{
    [Fact]
    public async Task Joining_needs_a_join_token_and_a_usable_name()
    {
        await using var server = await RunningServer.StartAsync();

        Assert.Equal(HttpStatusCode.Unauthorized, await new ScriptedAgent(server, "edge").JoinAsync(RunningServer.AdminToken));
        Assert.Equal(HttpStatusCode.BadRequest, await new ScriptedAgent(server, "two\nlines").JoinAsync());
        Assert.Equal(HttpStatusCode.Conflict, await new ScriptedAgent(server, "Local").JoinAsync());
        Assert.Empty(await server.ListAsync<AgentInfo>("agents"));
    }

    [Fact]
    public async Task An_agent_gets_the_targets_that_select_it_and_then_each_change()
    {
        await using var server = await RunningServer.StartAsync();
        var everyone = await server.PutTargetAsync("everyone");
        await server.PutTargetAsync("far", """{"host": "192.0.2.9", "agents": {"site": "ams", "rack": "1"}}""");
        await using var agent = await ScriptedAgent.StartAsync(server, labels: new() { ["site"] = "ams" });
        var whole = await agent.NextUpdateAsync();
        Assert.Equal((true, everyone), (whole.Replace, Assert.Single(whole.Set).TargetId));

        var near = await server.PutTargetAsync(
            "near", """{"host": "192.0.2.9", "agents": {"site": "ams"}, "dscp": 46, "pinnedMtu": 1400}""");
        var added = Assert.Single((await agent.NextUpdateAsync()).Set);
        Assert.Equal((near, 46, 1400, 600), (added.TargetId, added.Dscp, added.PinnedMtu, added.RaiseSeconds));

        await agent.ReportAsync(Facts.Measured(near, 1400));
        await server.PutTargetAsync("near", """{"host": "192.0.2.9", "agents": {"site": "fra"}}""");
        Assert.Equal([near], (await agent.NextUpdateAsync()).Removed);
        Assert.Empty(await server.ListAsync<PathInfo>("paths"));

        await agent.ConnectAsync(new() { ["site"] = "fra" });
        await agent.ReportAsync(Facts.Measured(near, 1400));
        Assert.Equal(1400, (await server.OnlyPathAsync()).PathMtu);
        await agent.ConnectAsync();
        Assert.Empty(await server.ListAsync<PathInfo>("paths"));
    }

    [Fact]
    public async Task A_heartbeat_without_news_is_stored_too()
    {
        await using var server = await RunningServer.StartAsync();
        await using var agent = await ScriptedAgent.StartAsync(server);
        await agent.HeartbeatAsync();
        var first = (await server.GetAsync<AgentInfo>("agents/edge")).LastSeenAt;

        await agent.HeartbeatAsync();

        await Eventually.ReadAsync(() => server.GetAsync<AgentInfo>("agents/edge"), seen => seen.LastSeenAt > first);
    }

    [Fact]
    public async Task The_paths_of_a_silent_agent_read_no_data_and_the_gap_stays_in_the_timeline()
    {
        await using var server = await RunningServer.StartAsync(
            options => options with { AgentTimeout = TimeSpan.FromSeconds(1) });
        var target = await server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(server);
        await agent.ReportAsync(Facts.Measured(target, 1500, Verdict.Clear));

        var path = await Eventually.ReadAsync(server.OnlyPathAsync, path => path.Status == PathStatus.NoData);
        Assert.Equal((null, null, 1500), (path.PathMtu, path.Verdict, path.LastMtu));
        Assert.False(Assert.Single(await server.ListAsync<AgentInfo>("agents")).Online);
        Assert.Empty(await server.ListAsync<PathInfo>("paths?verdict=clear"));

        await server.RestartAsync(options => options with { AgentTimeout = TimeSpan.FromHours(1) });
        await agent.ConnectAsync();
        Assert.Equal(Verdict.Clear, (await server.OnlyPathAsync()).Verdict);
        await Eventually.ReadAsync(
            () => server.ListAsync<Period>($"paths/{path.Id}/timeline"),
            periods => periods is [{ PathMtu: 1500 }, { PathMtu: null }, { PathMtu: 1500 }]);
    }
}
