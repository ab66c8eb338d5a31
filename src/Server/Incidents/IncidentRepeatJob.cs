using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Alerts;
using PmtuFleet.Contracts.Webhooks;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Webhooks;
using Quartz;

namespace PmtuFleet.Server.Incidents;

/// <summary>
/// Tells each Alertmanager again what is open, as it lets an alert lapse after five minutes and forgets at a restart.
/// </summary>
[DisallowConcurrentExecution]
internal sealed class IncidentRepeatJob(IngestWriter writer, ServerAddress address) : IJob
{
    private const int PerMessage = 200;

    public static TimeSpan Interval { get; } = TimeSpan.FromMinutes(1);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await writer.WriteAsync(QueueAsync, cancellationToken);

    /// <summary>
    /// It goes through the outbox, so a repeat can never overtake a resolution. Returns the incidents repeated.
    /// </summary>
    public async Task<int> QueueAsync(WriteBatch batch)
    {
        // A receiver that is down needs no pile of repeats.
        var open = await batch.Db.IncidentNotices
            .Where(notice => notice.Webhook.Format == WebhookFormats.Alertmanager && !notice.Webhook.Disabled
                && notice.Incident.State != AlertState.Resolved
                && !batch.Db.Outbox.Any(entry => entry.WebhookId == notice.WebhookId && entry.State == DeliveryState.Pending))
            .Select(notice => new { notice.WebhookId, notice.Last, notice.Incident.Info }).ToListAsync();
        foreach (var chunk in open.GroupBy(notice => notice.WebhookId).SelectMany(notices => notices.Chunk(PerMessage)))
        {
            var summary = $"Incidents still open: {chunk.Length}";
            var repeats = chunk.Select(notice =>
                notice.Last with { Summary = notice.Info!.Summary, Incident = notice.Info, FormerSeverity = null });
            var message =
                new Message(MessageTypes.IncidentsRepeated, batch.Now, "repeat", Severity.Info, summary, address.Public);
            Outbox.Queue(batch, chunk[0].WebhookId, message with { Repeats = [.. repeats] });
        }

        return open.Count;
    }
}
