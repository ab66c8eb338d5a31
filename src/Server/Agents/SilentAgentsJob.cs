using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Ingest;
using Quartz;

namespace PmtuFleet.Server.Agents;

/// <summary>
/// Looks for silent agents. It queues behind their heartbeats, so a busy server does not blame them for its delay.
/// </summary>
[DisallowConcurrentExecution]
internal sealed class SilentAgentsJob(IngestWriter writer, AgentPresence presence, Listening listening) : IJob
{
    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(2);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await writer.WriteAsync(
            batch =>
            {
                listening.Check(batch.Now, canWrite: !writer.Failing);
                return presence.MarkSilentAsync(batch);
            },
            cancellationToken);
}
