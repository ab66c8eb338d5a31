using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Webhooks;
using PmtuFleet.Server.Ingest;
using Quartz;

namespace PmtuFleet.Server.Webhooks;

/// <summary>Deletes messages that were dealt with long ago.</summary>
[DisallowConcurrentExecution]
internal sealed class OutboxPruningJob(IngestWriter writer) : IJob
{
    private static readonly TimeSpan KeepFor = TimeSpan.FromDays(7);

    public static TimeSpan Interval { get; } = TimeSpan.FromHours(1);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await writer.WriteAsync(
            batch =>
            {
                var cutoff = batch.Now - KeepFor;
                return batch.Db.Outbox.Where(row => row.State != DeliveryState.Pending && row.CreatedAt < cutoff)
                    .ExecuteDeleteAsync();
            },
            cancellationToken);
}
