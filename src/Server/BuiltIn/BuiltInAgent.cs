using System.Net;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Probing.Monitoring;
using PmtuFleet.Probing.Protocols;
using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Ingest;

namespace PmtuFleet.Server.BuiltIn;

/// <summary>The agent inside the server. It says hello, reports and beats through the same uplink as any other.</summary>
internal sealed partial class BuiltInAgent(
    ServerOptions options,
    IngestWriter writer,
    AgentUplink uplink,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<BuiltInAgent> logger) : BackgroundService
{
    private static readonly TimeSpan PauseAfterError = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Notifications link to the server's address, which is known only once it listens.
        using (var started = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStarted, stoppingToken))
        {
            await Task.Delay(Timeout.Infinite, started.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await (options.LocalAgent ? RunAsync(stoppingToken) : RetirePathsAsync(stoppingToken));
                return;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                // A new start measures every path again, so nothing that was queued is left wrong.
                LogFailed(error);
                await Task.Delay(PauseAfterError, time, stoppingToken);
            }
        }
    }

    private async Task RunAsync(CancellationToken stopping)
    {
        var protocols = ProtocolCatalog.Support();
        var hello = new AgentHello(Banner.Version, new Dictionary<string, string>(), protocols);
        var (agentId, known) = await writer.WriteAsync(RegisterAsync, stopping);
        var events = new EventQueue(time);

        var usable = protocols.Any(protocol => protocol.Problem is null);
        await using var monitor = usable ? new PathMonitor(known, (happened, _) => events.Add(happened), time) : null;
        foreach (var barred in protocols.Where(protocol => protocol.Problem is not null).GroupBy(protocol => protocol.Problem!))
        {
            // ICMP is the default, so every new target would fail. The others matter only to those who choose them.
            var names = barred.Select(protocol => protocol.Protocol).ToList();
            var list = string.Join(", ", names);
            LogCannotProbe(names.Contains(Protocols.Icmp) ? LogLevel.Warning : LogLevel.Debug, list, barred.Key);
        }

        if (!usable)
        {
            await RetirePathsAsync(stopping);
        }

        await uplink.HelloAsync(agentId, hello, new MonitorLink(monitor), IPAddress.Loopback);
        var heartbeatDue = Task.CompletedTask;
        Task? eventsWaiting = null;
        while (true)
        {
            eventsWaiting ??= events.WaitAsync(stopping);
            await await Task.WhenAny(monitor?.Completion ?? heartbeatDue, eventsWaiting, heartbeatDue);
            if (eventsWaiting.IsCompleted)
            {
                eventsWaiting = null;
                await uplink.ReportAsync(agentId, events.TakeBatch(), stopping);
            }

            if (heartbeatDue.IsCompleted)
            {
                heartbeatDue = Task.Delay(AgentProtocol.HeartbeatInterval, time, stopping);
                await uplink.HeartbeatAsync(
                    agentId, new Heartbeat(0, monitor is null ? [] : await monitor.ReadHealthAsync()), stopping);
            }
        }
    }

    private static async Task<(long AgentId, MonitorOptions Known)> RegisterAsync(WriteBatch batch)
    {
        var agent = await batch.Db.Agents.SingleOrDefaultAsync(agent => agent.Name == AgentRow.BuiltInName)
            ?? batch.Db.Add(new AgentRow { Name = AgentRow.BuiltInName }).Entity;
        await batch.Db.SaveChangesAsync();
        var sizes = await batch.Db.Paths.Where(path => path.AgentId == agent.Id && !path.Retired && path.LastMtu != null)
            .Select(path => new { path.TargetId, path.Family, path.LastMtu })
            .ToDictionaryAsync(path => (path.TargetId, path.Family), path => path.LastMtu!.Value);
        return (agent.Id, new MonitorOptions { KnownSizes = sizes });
    }

    /// <summary>Paths from an earlier run, which nothing measures now, must not go on showing their results.</summary>
    private Task<int> RetirePathsAsync(CancellationToken stopping) => writer.WriteAsync(async batch =>
    {
        var paths = await batch.Db.Paths.Where(path => path.Agent.Name == AgentRow.BuiltInName && !path.Retired).ToListAsync();
        paths.ForEach(path => batch.HistoryOf(path, batch.Now).Stop(PathEventKind.Retired));
        return paths.Count;
    }, stopping);

    [LoggerMessage("The built-in agent cannot probe with {Protocols}. {Reason}")]
    private partial void LogCannotProbe(LogLevel level, string protocols, string reason);

    [LoggerMessage(LogLevel.Error, "The built-in agent failed, and will start again.")]
    private partial void LogFailed(Exception error);
}
