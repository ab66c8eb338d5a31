using System.Net;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Targets;

public class TargetApiTests
{
    [Fact]
    public async Task Targets_are_named_after_their_host_replaced_by_put_and_listed_in_pages()
    {
        await using var server = await RunningServer.StartAsync();
        var created = await server.SendAsync("POST", "targets", """{"host": "2001:DB8::1"}""");
        Assert.Equal(HttpStatusCode.Created, created.StatusCode);
        Assert.Equal("2001:db8::1", (await server.GetAsync<Target>(created.Headers.Location.OriginalString)).Name);
        Assert.Equal(
            HttpStatusCode.Conflict, (await server.SendAsync("POST", "targets", """{"host": "2001:db8::1"}""")).StatusCode);

        Assert.Equal(
            HttpStatusCode.Created, (await server.SendAsync("PUT", "targets/b", """{"host": "b", "dscp": 8}""")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await server.SendAsync("PUT", "targets/b", """{"host": "b"}""")).StatusCode);
        Assert.Equal(0, (await server.GetAsync<Target>("targets/b")).Dscp);
        await server.PutTargetAsync("<c> & 'd' 100%");

        var first = await server.GetAsync<Page<Target>>("targets?limit=2");
        var second = await server.GetAsync<Page<Target>>($"targets?limit=2&cursor={first.Next}");
        Assert.Equal(["2001:db8::1", "b", "<c> & 'd' 100%"], first.Items.Concat(second.Items).Select(target => target.Name));
        Assert.Null(second.Next);
    }

    [Fact]
    public async Task Deleting_a_target_keeps_its_history_and_its_id_is_not_used_again()
    {
        await using var server = await RunningServer.StartAsync();
        var target = await server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(server);
        await agent.ReportAsync(Facts.Measured(target, 1400));
        var path = await server.OnlyPathAsync();

        Assert.Equal(HttpStatusCode.NoContent, (await server.SendAsync("DELETE", "targets/db")).StatusCode);

        Assert.Equal(HttpStatusCode.NotFound, (await server.SendAsync("GET", "targets/db")).StatusCode);
        Assert.Empty(await server.ListAsync<PathInfo>("paths"));
        Assert.Equal(path.Id, Assert.Single(await server.ListAsync<PathInfo>("paths?status=retired")).Id);
        Assert.Equal(1400, (await server.EventsAsync(path.Id))[0].PathMtu);
        Assert.NotEqual(target, await server.PutTargetAsync());
    }

    [Fact]
    public async Task A_paused_target_shows_no_result_until_it_is_measured_again()
    {
        await using var server = await RunningServer.StartAsync();
        var target = await server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(server);
        await agent.ReportAsync(Facts.State(target, PathState.SearchComplete), Facts.Measured(target, 1400));

        await server.PutTargetAsync("db", """{"host": "192.0.2.9", "paused": true}""");
        var path = await server.OnlyPathAsync();
        Assert.Equal((PathStatus.Paused, PathState.Disabled, null), (path.Status, path.State, path.PathMtu));

        await server.PutTargetAsync();
        Assert.Equal(PathStatus.Pending, (await server.OnlyPathAsync()).Status);
        await agent.ConnectAsync();
        await agent.ReportAsync(Facts.Measured(await agent.NextProbeRequestAsync(), 1400));
        Assert.Equal(1400, (await server.OnlyPathAsync()).PathMtu);
    }
}
