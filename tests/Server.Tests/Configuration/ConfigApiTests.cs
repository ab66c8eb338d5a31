using System.Net;
using PmtuFleet.Contracts.Configuration;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Configuration;

public class ConfigApiTests
{
    private const string Config = """
        targets:
          - name: db
            host: 192.0.2.9
            labels: {country: no}
          - 192.0.2.10
        meshes:
          - {name: core, agents: {role: core}, maxPeers: 8}
        rules:
          - {name: page, kinds: [blackHole], target: core/fra, severity: critical, webhooks: [ops]}
        webhooks:
          - name: ops
            url: http://127.0.0.1:9/hidden-path
            secret: whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw
        """;

    [Fact]
    public async Task A_configuration_round_trips_without_showing_or_losing_a_secret()
    {
        await using var server = await RunningServer.StartAsync();
        var empty = await server.TextAsync("config");
        var preview = await (await server.SendAsync("PUT", "config?dryRun=true", Config))
            .Content.ReadAsStringAsync(Eventually.Cancellation);
        Assert.Equal(empty, await server.TextAsync("config"));

        var applied = await server.SendAsync("PUT", "config", Config).ReportAsync();
        Assert.Equal(["target", "target", "mesh", "rule", "webhook"], applied.Changes.Select(change => change.Kind));
        Assert.Equal("no", (await server.GetAsync<Target>("targets/db")).Labels["country"]);

        var export = await server.TextAsync("config");
        Assert.Contains("(hidden)", preview);
        Assert.DoesNotMatch("hidden-path|MfKQ9", preview + export);
        Assert.EndsWith("\n...\n", export);
        Assert.True(await server.SendAsync("PUT", "config?prune", export).ReportAsync() is { Changes: [], Unchanged: 5 });
        Assert.True(await server.SendAsync("PUT", "config?prune", Config).ReportAsync() is { Changes: [], Unchanged: 5 });
    }

    [Fact]
    public async Task A_faulty_configuration_changes_nothing_and_each_fault_has_its_line()
    {
        await using var server = await RunningServer.StartAsync();
        var before = await server.TextAsync("config");
        var faulty = Config.Replace("maxPeers: 8", "maxPeers: many").Replace("[ops]", "[oops]").Replace("hidden-path", "${HOME}");

        var faults = await server.SendAsync("PUT", "config", $"{faulty}\nalerts: []").FaultsAsync();

        Assert.Equal(["line 7: maxPeers", "line 9: webhooks", "line 12: url", "line 14: alerts"], faults.Keys);
        Assert.Contains("--config", faults["line 12: url"]);
        Assert.Equal(before, await server.TextAsync("config"));
    }

    [Fact]
    public async Task Only_a_section_that_is_present_is_pruned_and_only_when_asked()
    {
        const string Fewer = "targets: [192.0.2.10]";
        await using var server = await RunningServer.StartAsync();
        await server.SendAsync("PUT", "config", Config).ReportAsync();
        var tag = await server.ETagAsync("config");

        Assert.Empty((await server.SendAsync("PUT", "config", Fewer).ReportAsync()).Changes);
        Assert.Equal(["file"], (await server.SendAsync("PUT", "config?prune", "").FaultsAsync()).Keys);
        Assert.Equal(["line 1: targets"], (await server.SendAsync("PUT", "config?prune", "targets:").FaultsAsync()).Keys);
        Assert.Contains("'page'",
            (await server.SendAsync("PUT", "config?prune", "webhooks: []").FaultsAsync())["file: webhooks"]);

        var removal = Assert.Single((await server.SendIfAsync("PUT", "config?prune", Fewer, tag).ReportAsync()).Changes);
        Assert.Equal(("db", ChangeAction.Remove), (removal.Name, removal.Action));
        Assert.Equal(HttpStatusCode.PreconditionFailed, (await server.SendIfAsync("PUT", "config", Config, tag)).StatusCode);

        await server.SendAsync("PUT", "config?prune", "{targets: [], meshes: [], rules: [], webhooks: []}").ReportAsync();
        Assert.DoesNotContain("name", await server.TextAsync("config"));
    }
}
