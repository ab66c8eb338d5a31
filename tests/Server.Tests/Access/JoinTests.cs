using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Agents;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Access;

[Collection(nameof(SharedServer))]
public sealed class JoinTests(SharedServer shared)
{
    private RunningServer Server => shared.Server;

    [Fact]
    public async Task A_name_is_not_given_away_until_it_is_readmitted_and_then_once_with_its_history()
    {
        var labels = new Dictionary<string, string> { ["site"] = "wiped" };
        var target = await Server.PutTargetAsync("of-wiped", """{"host": "192.0.2.9", "agents": {"site": "wiped"}}""");
        await using var original = await ScriptedAgent.StartAsync(Server, "wiped", labels);
        await using var again = new ScriptedAgent(Server, "wiped");
        await original.ReportAsync(Facts.Measured(target, 1450));
        var path = Assert.Single(await Server.ListAsync<PathInfo>("paths?agent=wiped"));

        Assert.Contains("is connected", await RefusalAsync("wiped"));
        Assert.Equal(HttpStatusCode.Conflict, (await Server.SendAsync("POST", "agents/wiped/readmit")).StatusCode);
        await original.DisposeAsync();
        await Eventually.ReadAsync(() => RefusalAsync("wiped"), text => text.Contains("POST /api/v1/agents/wiped/readmit"));
        Assert.NotNull((await Server.GetAsync<AgentInfo>("agents/wiped")).JoinRefusedAt);

        await using var lingering = new HubConnectionBuilder().WithUrl(
            $"{Server.Url}/{AgentProtocol.HubRoute}", http => http.Headers["Authorization"] = $"Bearer {original.Credential}")
            .Build();
        await lingering.StartAsync(Eventually.Cancellation);
        Assert.Equal(HttpStatusCode.OK, (await Server.SendAsync("POST", "agents/wiped/readmit")).StatusCode);
        Assert.Equal(HttpStatusCode.NoContent, await again.JoinAsync());
        Assert.Equal(HttpStatusCode.Conflict, await original.JoinAsync());
        await Assert.ThrowsAsync<HttpRequestException>(() => original.ConnectAsync());
        var hello = lingering.InvokeAsync(AgentProtocol.Hello, new AgentHello("0.1.0", labels, []), Eventually.Cancellation);
        Assert.Contains("Another host", (await Assert.ThrowsAsync<HubException>(() => hello)).Message);

        await again.ConnectAsync(labels);
        Assert.Equal(PathEventKind.Gap, (await Server.EventsAsync(path.Id))[^1].Kind);
        Assert.Equal(
            (path.Id, 1450),
            (await Server.ListAsync<PathInfo>("paths?agent=wiped")).Select(now => (now.Id, now.LastMtu)).Single());
    }

    [Fact]
    public async Task A_token_that_may_reclaim_does_so_only_for_its_own_names()
    {
        var token = (await Server.IssueAsync(new { kind = "join", name = "daemons", reclaim = true, maxUses = 1 })).Secret;
        var successor = await Server.IssueAsync(
            new { kind = "join", name = "next", reclaim = true, agentNames = new[] { "node-*" } });
        Assert.Null(await RefusalAsync("not-a-node"));
        Assert.Contains("joined before", await RefusalAsync("not-a-node", token));

        Assert.Null(await RefusalAsync("node-1", token));
        Assert.Null(await RefusalAsync("node-1", token));
        Assert.Null(await RefusalAsync("node-1", successor.Secret));
        await Server.SendAsync("DELETE", "agents/node-1");
        Assert.Contains("revoked", await RefusalAsync("node-1", successor.Secret));

        using var low = Server.Client((await Server.IssueAsync(new { kind = "api", name = "low", role = "operator" })).Secret);
        Assert.Equal(
            HttpStatusCode.Forbidden, (await low.PostAsync("agents/node-1/readmit", null, Eventually.Cancellation)).StatusCode);
        await Server.SendAsync("POST", "agents/node-1/readmit");
        await Server.SendAsync("DELETE", "agents/node-1");
        Assert.Contains("revoked", await RefusalAsync("node-1"));
        await Server.SendAsync("POST", "agents/node-1/readmit");
        Assert.Null(await RefusalAsync("node-1"));
        Assert.Equal(
            ["new", "reclaimed", "reclaimed", "re-admitted"],
            (await Server.AuditAsync("node-1")).Where(entry => entry is { Action: "agent.join", Refused: false })
                .Select(entry => entry.Detail));
    }

    [Fact]
    public async Task A_token_admits_only_its_names_and_no_more_agents_than_it_may_even_at_once()
    {
        var token = await Server.IssueAsync(new { kind = "join", name = "rack", agentNames = new[] { "rack-*" }, maxUses = 3 });
        var first = new ScriptedAgent(Server, "rack-0");
        Assert.Contains("only the names rack-*", await RefusalAsync("shelf-1", token.Secret));
        Assert.Equal(HttpStatusCode.NoContent, await first.JoinAsync(token.Secret));

        var refusals = await Task.WhenAll(Enumerable.Range(1, 10).Select(number => RefusalAsync($"rack-{number}", token.Secret)));

        Assert.Equal(8, refusals.Count(text => text?.Contains("used up") == true));
        Assert.Equal(3, (await Server.ListAsync<AgentInfo>("agents?search=rack-")).Count);
        Assert.Equal(HttpStatusCode.NoContent, await first.JoinAsync(token.Secret));
    }

    [Fact]
    public async Task An_agent_cannot_report_on_anothers_path_even_in_that_ones_stream()
    {
        var target = await Server.PutTargetAsync("of-owner", """{"host": "192.0.2.9", "agents": {"site": "owner"}}""");
        await using var owner = await ScriptedAgent.StartAsync(Server, "owner", new() { ["site"] = "owner" });
        await using var other = await ScriptedAgent.StartAsync(Server, "other");
        await owner.ReportAsync(Facts.Measured(target, 1450));

        other.Stream = owner.Stream;
        await other.ReportAsync(Facts.Measured(target, 1300), Facts.Measured(target, 1280));
        Assert.Equal(1450, Assert.Single(await Server.ListAsync<PathInfo>("paths?target=of-owner")).PathMtu);

        await owner.ReportAsync(Facts.Measured(target, 1400));
        Assert.Equal(1400, Assert.Single(await Server.ListAsync<PathInfo>("paths?target=of-owner")).PathMtu);
    }

    /// <summary>Joins as a host with no state would. Null when that is allowed.</summary>
    private async Task<string> RefusalAsync(string name, string token = RunningServer.JoinToken)
    {
        using var client = Server.Client(token);
        var join = new JoinRequest(name, Guid.NewGuid().ToString());
        var (status, text) = await client.PostAsJsonAsync("agents/join", join, Eventually.Cancellation).ReadAsync();
        return status == HttpStatusCode.NoContent ? null : (string)JsonNode.Parse(text)["detail"];
    }
}
