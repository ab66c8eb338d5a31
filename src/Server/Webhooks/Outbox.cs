using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Ingest;

namespace PmtuFleet.Server.Webhooks;

/// <summary>Stores messages in the transaction that causes them, so that there is never one without the other.</summary>
internal sealed class Outbox(WebhookDispatcher dispatcher, ServerAddress address)
{
    public async Task QueueAsync(WriteBatch batch, IReadOnlyList<Notification> notifications)
    {
        if (notifications.Count == 0)
        {
            return;
        }

        var webhookIds = await batch.Db.Webhooks.Where(webhook => !webhook.Disabled).Select(webhook => webhook.Id).ToListAsync();

        // A message links to its path, and a new path has no id until it is saved.
        if (webhookIds.Count > 0 && notifications.Any(notification => notification.Path.Id == 0))
        {
            await batch.Db.SaveChangesAsync();
        }

        foreach (var webhookId in webhookIds)
        {
            batch.Db.Outbox.AddRange(notifications.Select(notification => new OutboxRow
            {
                WebhookId = webhookId,
                MessageId = $"msg_{Guid.NewGuid():N}",
                Type = notification.Type,
                Body = GenericFormat.Render(notification, address.Public),
                CreatedAt = batch.Now,
            }));
            batch.AfterCommit(() => dispatcher.Wake(webhookId));
        }
    }
}
