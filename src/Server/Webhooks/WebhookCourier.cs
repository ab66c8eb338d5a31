using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Monitoring;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Webhooks;

/// <summary>Delivers a webhook's oldest pending message, and records how that went.</summary>
internal sealed partial class WebhookCourier(
    IDbContextFactory<FleetDb> database, IngestWriter writer, WebhookSender sender, ServerMetrics metrics,
    ILogger<WebhookCourier> logger)
{
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromDays(3);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan MaxRetryAfter = TimeSpan.FromHours(1);

    /// <summary>Returns how long to wait before the next call. Null when nothing is pending.</summary>
    public async Task<TimeSpan?> DeliverNextAsync(long webhookId, CancellationToken cancellation)
    {
        if (await FindNextAsync(webhookId, cancellation) is not { } message)
        {
            return null;
        }

        var result = await sender.SendAsync(message, cancellation);
        metrics.WebhookAttempts.Add(
            1, KeyValuePair.Create<string, object?>("outcome", result.Error is null ? "delivered" : "failed"));
        var delivery = await writer.WriteAsync(batch => RecordAsync(batch, message, result), CancellationToken.None);

        // A receiver that stays down is logged once for each message, not for each attempt.
        if (result.Error is not null && (delivery == Delivery.Failed || message.Attempts == 0))
        {
            LogUndelivered(
                message.Webhook.Name, message.Type, result.Error, delivery == Delivery.Failed ? "Giving up" : "Will retry");
        }

        var backoff = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, message.Attempts), MaxBackoff.TotalSeconds));
        return delivery != Delivery.Pending ? TimeSpan.Zero
            : result.RetryAfter is { } asked && asked > backoff ? (asked < MaxRetryAfter ? asked : MaxRetryAfter)
            : backoff;
    }

    private async Task<OutboxRow?> FindNextAsync(long webhookId, CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await db.Outbox.AsNoTracking().Include(message => message.Webhook)
            .Where(message => message.WebhookId == webhookId && message.Delivery == Delivery.Pending && !message.Webhook.Disabled)
            .OrderBy(message => message.Id).FirstOrDefaultAsync(cancellation);
    }

    private static async Task<Delivery> RecordAsync(WriteBatch batch, OutboxRow message, SendResult result)
    {
        var delivery = result.Error is null ? Delivery.Delivered
            : result.Refused || batch.Now - message.CreatedAt > GiveUpAfter ? Delivery.Failed
            : Delivery.Pending;
        await batch.Db.Outbox.Where(row => row.Id == message.Id).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.Delivery, delivery)
            .SetProperty(row => row.Attempts, message.Attempts + 1)
            .SetProperty(row => row.LastError, result.Error));

        // If the webhook was put again meanwhile, this answer came from its old URL and says nothing of the new.
        await batch.Db.Webhooks.Where(row => row.Id == message.WebhookId && row.ProtectedUrl == message.Webhook.ProtectedUrl)
            .ExecuteUpdateAsync(
                set => set.SetProperty(row => row.LastError, result.Error).SetProperty(row => row.Disabled, result.Gone));
        return delivery;
    }

    [LoggerMessage(LogLevel.Warning, "Webhook {Webhook} did not take {Type}: {Error} ({Next}.)")]
    private partial void LogUndelivered(string webhook, string type, string error, string next);
}
