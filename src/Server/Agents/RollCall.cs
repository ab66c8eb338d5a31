using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Cluster;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Agents;

/// <summary>
/// Stores the latest heartbeats in one statement, and then looks for silent agents. Both happen in one transaction, so a
/// busy server does not blame its agents for its own delay.
/// </summary>
internal sealed class RollCall(
    IngestWriter writer, ConnectedAgents connected, AgentPresence presence, Listening listening, Signals signals,
    TimeProvider time, ILogger<RollCall> logger) : Ticker(Interval, time, logger)
{
    private long _storedUpTo;

    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(2);

    protected override async Task TickAsync(CancellationToken stopping) => _storedUpTo = await writer.WriteAsync(async batch =>
    {
        var now = Time.GetTimestamp();
        batch.Signal(new Signal.Alive(signals.Server));
        listening.Check(batch.Now, canWrite: !writer.Failing);
        foreach (var stray in await presence.SeeAllAsync(batch, connected.DeferredSince(_storedUpTo)))
        {
            batch.AfterCommit(stray.Close);
        }

        await presence.MarkSilentAsync(batch);
        if (writer.Failing)
        {
            // Only a write shows that the fault is over, and a load balancer sends an unhealthy server none.
            // It comes last, as the writer counts only what is left for it to save.
            await batch.Db.WriteSettingAsync("lastTrialWrite", batch.Now);
        }

        return now;
    }, stopping);
}
