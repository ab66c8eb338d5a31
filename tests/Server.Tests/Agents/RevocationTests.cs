using System.Net;
using PmtuFleet.Contracts.Agents;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Agents;

public class RevocationTests
{
    [Fact]
    public async Task A_revoked_agent_is_cut_off_keeps_its_history_and_returns_only_with_a_newer_token()
    {
        await using var server = await RunningServer.StartAsync();
        var target = await server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(server);
        await agent.ReportAsync(Facts.Measured(target, 1450));
        var path = await server.OnlyPathAsync();

        Assert.Equal(HttpStatusCode.NoContent, (await server.SendAsync("DELETE", "agents/edge")).StatusCode);

        await Eventually.ReadAsync(() => Task.FromResult(agent.Connected), connected => !connected);
        await Assert.ThrowsAsync<HttpRequestException>(() => agent.ConnectAsync());
        Assert.Equal(HttpStatusCode.Conflict, await agent.JoinAsync());
        Assert.Equal(HttpStatusCode.Conflict, await new ScriptedAgent(server, "edge").JoinAsync());
        Assert.Empty(await server.ListAsync<AgentInfo>("agents"));
        Assert.NotNull(Assert.Single(await server.ListAsync<AgentInfo>("agents?revoked=true")).RevokedAt);
        Assert.Equal(path.Id, Assert.Single(await server.ListAsync<PathInfo>("paths?status=retired")).Id);
        Assert.Contains(await server.EventsAsync(path.Id), entry => entry.PathMtu == 1450);

        var newer = (await server.IssueAsync(new { kind = "join", name = "new" })).Secret;
        Assert.Equal(HttpStatusCode.Conflict, await new ScriptedAgent(server, "edge").JoinAsync(newer));
        Assert.Equal(HttpStatusCode.NoContent, await agent.JoinAsync(newer));
        await agent.ConnectAsync();
        await agent.ReportAsync(Facts.Measured(target, 1450));
        Assert.Equal(path.Id, (await server.OnlyPathAsync()).Id);
        Assert.Equal(HttpStatusCode.NotFound, (await server.SendAsync("DELETE", "agents/other")).StatusCode);
    }
}
