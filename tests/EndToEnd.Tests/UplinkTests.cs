using System.Text.Json.Nodes;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>Who may connect, and through what.</summary>
[Collection(nameof(SharedFleet))]
public sealed class UplinkTests(SharedFleet shared)
{
    private Fleet Fleet => shared.Fleet;

    [Fact]
    public async Task A_clone_says_what_it_is_and_stays_out_even_when_the_original_is_away()
    {
        using var agent = await shared.StartAgentAsync("original");
        Fleet.Lab.Agent.Shell($"cp -a {agent.Folder} clone");

        // From its host, the target is no more than 1280 bytes away.
        var host = Fleet.Lab.Router(3);
        using var limit = host.Rule(Chain.Output, "icmp type echo-request meta length > 1280 drop");
        Task<ProcessResult> RunCloneAsync() =>
            host.RunAsync(Programs.Agent, "run", "--server", Fleet.Server.Url(), "--allow-http", "--state-dir", "clone");
        var refused = await RunCloneAsync();
        await agent.AssertStoredIsProducedAsync();
        await agent.Process.StopAsync();
        var again = await RunCloneAsync();

        Assert.Contains("Another run of 'original' is connected", refused.Output);
        Assert.All([refused, again], run => Assert.Equal(3, run.ExitCode));
        Assert.All([refused, again], run => Assert.Contains("one state folder is a copy of the other", run.Error));
        Assert.Equal([1500], await agent.StoredSizesAsync());
    }

    [Fact]
    public async Task A_revoked_agent_stops_probing_and_a_restart_does_not_bring_its_targets_back()
    {
        using var agent = await shared.StartAgentAsync("revoked", variables: ["PMTU_LOG_FORMAT=json"]);

        await Fleet.Api.DeleteAsync("agents/revoked");
        await agent.Process.WaitForLogAsync("(?s)probing has stopped.*Not connected");
        var probes = Fleet.Lab.Router(1).Count("icmp type echo-request");
        await Task.Delay(TimeSpan.FromSeconds(2), TestContext.Current.CancellationToken);
        var (exitCode, log, errors) = await agent.Process.StopAsync();
        await agent.Restart().WaitForLogAsync("probing has stopped");

        Assert.Equal((0, 0, ""), (probes.Packets, exitCode, errors));
        var entries = log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal("Stopped.", (string?)entries[^1]["Message"]);
    }

    [Fact]
    public async Task A_server_with_a_new_database_gets_the_undelivered_events_of_the_targets_that_it_has_too_and_no_others()
    {
        using var agent = await shared.StartAgentAsync("fra");
        Fleet.Server.Process.Dispose();
        await agent.NarrowAsync(1300);
        agent.Process.Signal("STOP");
        Fleet.Narrow.SetMtu(1450);

        // The id that the agent knows now names another host, and the old target comes back under another.
        var agents = new { test = agent.Name };
        Directory.Delete(Fleet.Server.DataFolder, recursive: true);
        await Fleet.Server.RestartAsync();
        await Fleet.Api.PutAsync("targets/db", new { host = Fleet.Lab.Router(1).Address(), agents });
        await Fleet.Api.PutAsync("targets/fra-0", new { host = Fleet.Lab.Target.Address(), agents });
        agent.Process.Signal("CONT");

        await Fleet.WaitForSizeAsync(1500);
        await Fleet.Api.WaitForAsync("paths?target=fra-0", path => (int?)path["pathMtu"] == 1450);
        Assert.Equal([1500], await Fleet.StoredSizesAsync());
        Assert.Equal([1300, 1450], await agent.StoredSizesAsync());
    }

    [Fact]
    public async Task It_connects_through_a_proxy_to_a_prefix_on_a_balancer_with_a_private_ca_in_one_request()
    {
        var (edge, proxyHost) = (Fleet.Server.Node, Fleet.Lab.Router(1));
        await StartBalancerAsync(edge);
        proxyHost.Shell("printf 'Port 3128\\nBasicAuth fleet secret-1\\nConnectPort 443\\n' > proxy.conf");
        using var proxy = proxyHost.Start("tinyproxy", "-d", "-c", "proxy.conf");
        await proxy.WaitForLogAsync("Accepting connections");
        using var noWayRound = proxyHost.Rule(Chain.Forward, "meta l4proto tcp drop");
        string[] route =
            [$"PMTU_SERVER=https://{edge.Address()}/pmtu", $"PMTU_PROXY=http://fleet:secret-1@{proxyHost.Address()}:3128"];

        using var agent = await shared.StartAgentAsync("proxied", variables: [.. route, "PMTU_CA_FILE=ca.pem"]);

        // With no negotiation before it, the hub's one request may go to any server.
        await agent.Process.StopAsync();
        await Wait.UntilAsync(() => edge.Shell("cat requests.log").Contains("101", StringComparison.Ordinal), () => "the log");
        Assert.Equal("/pmtu/api/v1/agents/join 204\n/pmtu/hubs/agent 101\n", edge.Shell("cat requests.log"));
        await agent.Restart([.. route, "PMTU_CA_FILE=other-ca.pem"]).WaitForLogAsync("certificate.*--ca-file");
        await agent.Restart(route).WaitForLogAsync("certificate.*--ca-file");

        // The usual variable serves too, and its password stays out of the log.
        string[] Through(string password) =>
            [route[0], "PMTU_CA_FILE=ca.pem", $"HTTPS_PROXY=http://fleet:{password}@{proxyHost.Address()}:3128"];
        await agent.Restart(Through("secret-1")).WaitForLogAsync("Connected to");
        await agent.Restart(Through("secret-2")).WaitForLogAsync("Not connected.*proxy");
        Assert.DoesNotContain("secret-2", agent.Process.Log);
    }

    private async Task StartBalancerAsync(Node edge)
    {
        edge.Shell($$"""
            new='openssl req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256'
            $new -subj /CN=ca -keyout ca.key -out ca.pem
            $new -subj /CN=ca -keyout other-ca.key -out other-ca.pem
            $new -subj /CN=edge -keyout edge.key -out edge.pem -CA ca.pem -CAkey ca.key \
              -addext subjectAltName=IP:{{edge.Address()}} -addext basicConstraints=CA:FALSE
            cat > nginx.conf <<END
            daemon off; master_process off; user root; pid nginx.pid; error_log stderr notice;
            events {}
            http {
              log_format short '\$request_uri \$status'; access_log requests.log short;
              client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
              server {
                listen 443 ssl; ssl_certificate edge.pem; ssl_certificate_key edge.key;
                location /pmtu/ {
                  proxy_pass {{Fleet.Server.Url()}}/; proxy_http_version 1.1;
                  proxy_set_header Upgrade \$http_upgrade; proxy_set_header Connection upgrade;
                }
              }
            }
            END
            """);
        await edge.Start("nginx", "-e", "stderr", "-p", ".", "-c", "nginx.conf").WaitForLogAsync("nginx/");
    }
}
