using PmtuFleet.Server.Ingest;

namespace PmtuFleet.Server.Webhooks;

/// <summary>Stores messages in the transaction that causes them, so that there is never one without the other.</summary>
internal sealed class Outbox
{
    /// <summary>Raised after a commit, with the webhook's id and whether to cut short a wait between attempts.</summary>
    public event Action<long, bool>? Woken;

    public OutboxRow Queue(WriteBatch batch, long webhookId, Message message)
    {
        Wake(batch, webhookId, retryNow: false);
        return batch.Db.Outbox.Add(new OutboxRow { WebhookId = webhookId, Message = message, CreatedAt = batch.Now }).Entity;
    }

    public void Wake(WriteBatch batch, long webhookId, bool retryNow) =>
        batch.AfterCommit(() => Woken?.Invoke(webhookId, retryNow));
}
