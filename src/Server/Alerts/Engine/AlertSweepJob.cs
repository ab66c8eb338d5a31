using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;
using Quartz;

namespace PmtuFleet.Server.Alerts.Engine;

/// <summary>Wakes the engine when a wait is over. The times are in the rows, so a restart loses none.</summary>
[DisallowConcurrentExecution]
internal sealed class AlertSweepJob(IDbContextFactory<FleetDb> database, IngestWriter writer, DueWork due, TimeProvider time)
    : IJob
{
    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(1);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        await using var db = await database.CreateDbContextAsync(cancellationToken);
        if (await due.AnyAsync(db, time.GetUtcNow(), cancellationToken))
        {
            await writer.WriteAsync(batch => Task.FromResult(batch.Alerts.Sweep = true), cancellationToken);
        }
    }
}
