using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using PmtuFleet.Contracts.Agents;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Agents;

public sealed class RevocationTests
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

        Assert.Equal(HttpStatusCode.NoContent, await agent.JoinAsync((string)(await IssueAsync(server, "join"))["secret"]));
        await agent.ConnectAsync();
        await agent.ReportAsync(Facts.Measured(target, 1450));
        Assert.Equal(path.Id, (await server.OnlyPathAsync()).Id);
        Assert.Equal(HttpStatusCode.NotFound, (await server.SendAsync("DELETE", "agents/other")).StatusCode);
    }

    [Fact]
    public async Task A_token_issued_by_API_works_until_it_is_revoked_and_is_never_listed()
    {
        await using var server = await RunningServer.StartAsync();
        var token = await IssueAsync(server, "api");
        using var client = server.Client((string)token["secret"]);

        Assert.DoesNotContain((string)token["secret"], await client.GetStringAsync("tokens", Eventually.Cancellation));
        Assert.Equal(HttpStatusCode.NoContent, (await server.SendAsync("DELETE", $"tokens/{token["id"]}")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await client.GetAsync("tokens", Eventually.Cancellation)).StatusCode);
        Assert.Equal(["kind", "name"], (await server.SendAsync("POST", "tokens", """{"kind": "root"}""").FaultsAsync()).Keys);
    }

    private static async Task<JsonNode> IssueAsync(RunningServer server, string kind)
    {
        using var response = await server.SendAsync("POST", "tokens", $$"""{"kind": "{{kind}}", "name": "new"}""");
        Assert.Equal(HttpStatusCode.Created, response.StatusCode);
        return await response.Content.ReadFromJsonAsync<JsonNode>(Eventually.Cancellation);
    }
}
