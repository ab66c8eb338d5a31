using System.Net.Http.Json;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;
using PmtuFleet.Agent.Uplink;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Bench.Server;

/// <summary>A SignalR client that joins, beats, reports and reconnects as an agent does, but makes up its results.</summary>
internal sealed class LoadAgent(ServerProcess server, string name, string site) : IAsyncDisposable
{
    /// <summary>As many as fill a real agent's batch of 128 KiB.</summary>
    public const int SearchesPerBatch = 50;

    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(15);

    private readonly string _credential = RandomNumberGenerator.GetHexString(48);
    private readonly Guid _run = Guid.NewGuid();
    private readonly SemaphoreSlim _reporting = new(1);
    private readonly CancellationTokenSource _stop = new();
    private Task _running = Task.CompletedTask;
    private volatile HubConnection? _hub;
    private long _sequence;

    public long[] Targets { get; private set; } = [];

    /// <summary>True once it has said hello and has its assignments.</summary>
    public bool Connected => _hub is { State: HubConnectionState.Connected };

    public async Task StartAsync(HttpClient joining)
    {
        using var answer = await joining.PostAsJsonAsync($"/{AgentProtocol.JoinRoute}", new JoinRequest(name, _credential));
        answer.EnsureSuccessStatusCode();
        _running = Task.Run(StayConnectedAsync);
    }

    /// <summary>Completes when the server has acknowledged it all.</summary>
    public async Task ReportAsync(IEnumerable<long> targets, int size = Searches.UsualSize)
    {
        await _reporting.WaitAsync();
        try
        {
            var batches = targets.Chunk(SearchesPerBatch).ToList();
            foreach (var (index, some) in batches.Index())
            {
                var events = some.SelectMany(target => Searches.Of(target, size))
                    .Select(fact => fact with { Sequence = ++_sequence }).ToList();
                var remaining = batches.Skip(index + 1).Sum(later => later.Length) * Searches.Events;
                using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
                while (!await TryDeliverAsync(new EventBatch(_run, DateTimeOffset.UtcNow, events, remaining), patience.Token))
                {
                    await Task.Delay(200, _stop.Token);
                }
            }
        }
        finally
        {
            _reporting.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        _reporting.Dispose();
    }

    private async Task<bool> TryDeliverAsync(EventBatch batch, CancellationToken patience)
    {
        try
        {
            patience.ThrowIfCancellationRequested();
            return _hub is { } hub && await hub.InvokeAsync<long>(AgentProtocol.Report, batch, patience) == _sequence;
        }
        catch (Exception) when (!patience.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task StayConnectedAsync()
    {
        for (var failures = 0; ; failures++)
        {
            try
            {
                await ConverseAsync(() => failures = 0);
            }
            catch (Exception) when (!_stop.IsCancellationRequested)
            {
                _hub = null;
                await Task.Delay(Backoff.After(failures, Random.Shared), _stop.Token);
            }
        }
    }

    private async Task ConverseAsync(Action healthy)
    {
        await using var hub = new HubConnectionBuilder()
            .WithUrl($"{server.Url}/{AgentProtocol.HubRoute}", HttpTransportType.WebSockets, http =>
            {
                http.SkipNegotiation = true;
                http.Headers["Authorization"] = $"Bearer {_credential}";
                http.WebSocketConfiguration = socket => socket.Proxy = null;
            })
            .AddJsonProtocol(json => json.PayloadSerializerOptions = Searches.Json).Build();
        var (assigned, closed) = (new TaskCompletionSource<AssignmentUpdate>(), new TaskCompletionSource());
        hub.On<AssignmentUpdate>(AgentProtocol.Assign, update => assigned.TrySetResult(update));
        hub.Closed += _ => Task.FromResult(closed.TrySetResult());
        await hub.StartAsync(_stop.Token).WaitAsync(Deadline);
        var hello = new AgentHello("bench", new Dictionary<string, string> { ["site"] = site }, [new("icmp", null)]);
        await hub.InvokeAsync(AgentProtocol.Hello, hello with { RunId = _run }, _stop.Token).WaitAsync(Deadline);
        Targets = [.. (await assigned.Task.WaitAsync(Deadline)).Set.Select(assignment => assignment.TargetId)];
        _hub = hub;

        var heartbeat = new Heartbeat(0, [.. Targets.Select(target => new PathHealth(target, IpFamily.Ipv4, 12.417, 0))]);
        while (true)
        {
            await Task.WhenAny(closed.Task, Task.Delay(AgentProtocol.HeartbeatInterval, _stop.Token));
            await hub.InvokeAsync(AgentProtocol.Heartbeat, heartbeat, _stop.Token).WaitAsync(Deadline);
            healthy();
        }
    }
}
