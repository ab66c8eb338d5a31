using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Webhooks;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Monitoring;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Webhooks.Formats;

namespace PmtuFleet.Server.Webhooks;

/// <summary>Delivers a webhook's oldest pending messages, and records how that went.</summary>
internal sealed partial class WebhookCourier(
    IDbContextFactory<FleetDb> database, IngestWriter writer, WebhookSender sender, ServerMetrics metrics, TimeProvider time,
    ILogger<WebhookCourier> logger)
{
    // A commit for each message would hold a storm to the disk's flush rate. A crash repeats at most this many.
    private const int MaxRun = 50;

    private static readonly TimeSpan MaxRunTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromDays(3);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromHours(1);

    /// <summary>Returns how long to wait before the next call. Null when nothing is pending.</summary>
    public async Task<TimeSpan?> DeliverNextAsync(long webhookId, bool hurried, CancellationToken cancellation)
    {
        var (started, tried) = (time.GetTimestamp(), new List<(OutboxRow Entry, SendResult Result)>());
        var pending = await FindNextAsync(webhookId, cancellation);
        if (!hurried && pending.FirstOrDefault()?.Webhook.NotBefore - time.GetUtcNow() is { Ticks: > 0 } rest)
        {
            return rest < MaxRetryAfter ? rest : MaxRetryAfter;
        }

        TimeSpan? wait = null;
        try
        {
            foreach (var entry in pending)
            {
                var result = await sender.SendAsync(entry, cancellation);
                if (!result.Tried)
                {
                    return result.RetryAfter;
                }

                tried.Add((entry, result));
                wait = Judge(entry, result);
                if (wait > TimeSpan.Zero || result.Gone || time.GetElapsedTime(started) > MaxRunTime)
                {
                    break;
                }
            }

            return wait;
        }
        finally
        {
            if (tried.Count > 0)
            {
                await writer.WriteAsync(batch => RecordAsync(batch, tried, wait), CancellationToken.None);
            }
        }
    }

    /// <summary>Notes an attempt on the entry, and returns how long to leave the receiver alone.</summary>
    private TimeSpan Judge(OutboxRow entry, SendResult result)
    {
        var backoff = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, entry.Attempts), MaxBackoff.TotalSeconds));
        entry.Attempts++;
        entry.LastAttemptAt = time.GetUtcNow();
        entry.State = result.Error is null ? DeliveryState.Delivered
            : result.Refused || entry.LastAttemptAt - entry.CreatedAt > GiveUpAfter ? DeliveryState.Failed
            : DeliveryState.Pending;
        metrics.WebhookAttempts.Add(
            1, KeyValuePair.Create<string, object?>("outcome", result.Error is null ? "delivered" : "failed"));

        // A receiver that stays down is logged once for each message, not for each attempt.
        if (result.Error is not null && (entry.State == DeliveryState.Failed || entry.Attempts == 1))
        {
            var next = entry.State == DeliveryState.Failed ? "Giving up" : "Will retry";
            LogUndelivered(entry.Webhook.Name, entry.Message.Type, result.Error, next);
        }

        return entry.State != DeliveryState.Pending ? Receivers.Spacing(entry.Webhook.Format)
            : result.RetryAfter is { } asked && asked > backoff ? (asked < MaxRetryAfter ? asked : MaxRetryAfter)
            : backoff;
    }

    private async Task<List<OutboxRow>> FindNextAsync(long webhookId, CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await db.Outbox.AsNoTracking().Include(entry => entry.Webhook)
            .Where(entry => entry.WebhookId == webhookId && entry.State == DeliveryState.Pending && !entry.Webhook.Disabled)
            .OrderBy(entry => entry.Id).Take(MaxRun).ToListAsync(cancellation);
    }

    private static async Task<int> RecordAsync(WriteBatch batch, List<(OutboxRow Entry, SendResult Result)> tried, TimeSpan? wait)
    {
        foreach (var (entry, result) in tried)
        {
            var stored = batch.Db.Outbox.Where(row => row.Id == entry.Id);

            // A repeat each minute would bury the log.
            await (entry is { State: DeliveryState.Delivered, Message.Type: MessageTypes.IncidentsRepeated }
                ? stored.ExecuteDeleteAsync()
                : stored.ExecuteUpdateAsync(set => set
                    .SetProperty(row => row.State, entry.State)
                    .SetProperty(row => row.Attempts, entry.Attempts)
                    .SetProperty(row => row.LastAttemptAt, entry.LastAttemptAt)
                    .SetProperty(row => row.LastStatus, (int?)result.Status)
                    .SetProperty(row => row.LastError, result.Error)));
        }

        // If the webhook was given another URL meanwhile, this answer says nothing of the new one.
        var (webhook, last) = (tried[^1].Entry.Webhook, tried[^1].Result);
        var notBefore = wait > TimeSpan.Zero ? tried[^1].Entry.LastAttemptAt + wait : null;
        batch.Show();
        return await batch.Db.Webhooks.Where(row => row.Id == webhook.Id && row.ProtectedUrl == webhook.ProtectedUrl)
            .ExecuteUpdateAsync(set => set
                .SetProperty(row => row.LastError, last.Error)
                .SetProperty(row => row.Disabled, last.Gone)
                .SetProperty(row => row.NotBefore, notBefore));
    }

    [LoggerMessage(LogLevel.Warning, "Webhook {Webhook} did not take {Type}: {Error} ({Next}.)")]
    private partial void LogUndelivered(string webhook, string type, string error, string next);
}
