using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Spool;
using PmtuFleet.Agent.State;
using PmtuFleet.Agent.Tests.Spool;
using PmtuFleet.Agent.Uplink;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Lab;

namespace PmtuFleet.Agent.Tests.Uplink;

/// <summary>The uplink's clock moves only while a test waits, and then ten times as fast as the real one.</summary>
public sealed class ServerUplinkTests : IAsyncLifetime
{
    private readonly ScriptedServer _server = new();
    private readonly TempFolder _temp = new();
    private readonly RecordingLogger _log = new();
    private readonly FakeTimeProvider _time = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<string> _orders = new();
    private readonly StateFolder _folder;
    private readonly EventSpool _spool;
    private Task _running = Task.CompletedTask;

    public ServerUplinkTests()
    {
        _folder = new StateFolder(_temp.Path);
        _spool = Spools.Open(_folder.Spool);
    }

    public async ValueTask InitializeAsync() => await _server.StartAsync();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _server.DisposeAsync();
        _stop.Dispose();
        _folder.Dispose();
        _temp.Dispose();
    }

    [Fact]
    public async Task It_joins_through_a_servers_bad_start_then_says_hello_and_takes_orders()
    {
        _server.JoinAnswers.Enqueue(Results.StatusCode(503));
        Start(ScriptedServer.Token);

        await UntilAsync(() => _orders.Count >= 2);

        Assert.Equal(["assign db.test", "probe 7"], _orders.Take(2));
        Assert.Equal("fra", _server.Hellos.First().Labels["site"]);
        Assert.Equal(Standing.Joined, _folder.Identity.Load()!.Standing);
        Assert.DoesNotContain(_folder.Identity.Load()!.Credential, _log.Text);
    }

    [Theory]
    [InlineData(401, "does not accept the join token")]
    [InlineData(409, "The name 'fra-1' is in use. Line one. Line two.")]
    [InlineData(200, "does not answer as a PmtuFleet server")]
    public async Task A_first_join_that_is_refused_ends_the_agent_with_the_reason(int status, string reason)
    {
        _server.JoinAnswers.Enqueue(Results.Problem("Line one.\nLine two.", statusCode: status));
        Start(ScriptedServer.Token);

        Assert.Contains(reason, (await Assert.ThrowsAsync<CommandException>(() => _running)).Message);
    }

    [Fact]
    public async Task Events_arrive_once_and_in_order_through_dropped_and_dead_connections()
    {
        _server.AfterCommit.Enqueue(connection => Task.Delay(Timeout.Infinite, connection.ConnectionAborted));
        _server.AfterCommit.Enqueue(_ => Task.CompletedTask);
        _server.AfterCommit.Enqueue(connection => Task.Run(connection.Abort));
        _spool.Append(0, 300);
        Start(ScriptedServer.Token);

        await UntilAsync(() => _spool.Depth == 0);
        _spool.Append(300, 1);
        await UntilAsync(() => _spool.Depth == 0);

        Assert.Equal(Spools.Ids(0, 301), _server.Ledger.Stored);
        Assert.Contains("No answer in 15 s", _log.Text);
        Assert.True(_server.Hellos.Count >= 3);
    }

    [Fact]
    public async Task Successive_heartbeats_cover_every_path()
    {
        Start(ScriptedServer.Token, paths: 2500);

        await UntilAsync(() => _server.Heartbeats.SelectMany(beat => beat.Paths).Distinct().Count() == 2500);

        Assert.All(_server.Heartbeats, beat => Assert.InRange(beat.Paths.Count, 500, 1000));
    }

    [Fact]
    public async Task A_forgotten_agent_joins_again_with_its_token()
    {
        _folder.Identity.Save(new Identity("fra-1", "forgotten", Standing.Joined));
        Start(ScriptedServer.Token);

        await UntilAsync(() => !_server.Hellos.IsEmpty);

        Assert.Equal("fra-1", _server.Credentials["forgotten"]);
    }

    [Theory]
    [InlineData(null, "Start the agent with --token")]
    [InlineData("stale-token", "does not accept the join token")]
    public async Task A_forgotten_agent_that_cannot_join_says_why_and_keeps_its_events_until_known(string? token, string why)
    {
        _folder.Identity.Save(new Identity("fra-1", "forgotten", Standing.Joined));
        _spool.Append(0, 3);
        Start(token);
        await UntilAsync(() => _log.Text.Contains(why, StringComparison.Ordinal));

        _server.Credentials["forgotten"] = "fra-1";
        await UntilAsync(() => _spool.Depth == 0);

        Assert.Equal(Spools.Ids(0, 3), _server.Ledger.Stored);
    }

    private void Start(string? token, int paths = 0)
    {
        IReadOnlyList<PathHealth> health = [.. Spools.Ids(0, paths).Select(id => new PathHealth(id, IpFamily.Ipv4, 1, 0))];
        var link = new MonitorLink(
            new AgentHello("1.0", new Dictionary<string, string> { ["site"] = "fra" }, []),
            update => _orders.Enqueue($"assign {update.Set[0].Host}"),
            id => _orders.Enqueue($"probe {id}"),
            () => Task.FromResult(health));
        _running = Task.Run(async () =>
        {
            using var http = SmallSegments.CreateClient(_server.Url);
            var identity = Identity.Establish(_folder.Identity, "fra-1");
            var uplink = new ServerUplink(http, _folder.Identity, identity, token, _time, _log);
            while (true)
            {
                await uplink.RunUntilJoinAsync(_spool, link, _stop.Token);
                uplink.ConfirmJoin();
            }
        });
    }

    private Task UntilAsync(Func<bool> condition) => Wait.UntilAsync(
        () =>
        {
            _time.Advance(TimeSpan.FromSeconds(0.5));
            return condition();
        },
        () => $"the uplink: {_running.Exception}\n{_log.Text}");
}
