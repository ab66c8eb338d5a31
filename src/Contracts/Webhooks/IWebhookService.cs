using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Webhooks;

/// <summary>Keeps the webhooks and their delivery logs. Null or false means that there is no such webhook or delivery.</summary>
public interface IWebhookService
{
    Task<Page<WebhookInfo>> ListAsync(PageRequest page, CancellationToken cancellation);

    Task<WebhookInfo?> FindAsync(string name, CancellationToken cancellation);

    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    /// <exception cref="PreconditionFailedException">The webhook is not as the caller last saw it.</exception>
    Task<(WebhookInfo Webhook, bool Created)> PutAsync(
        string name, WebhookSpec spec, Precondition precondition, CancellationToken cancellation);

    /// <summary>Deletes the webhook with its log and its undelivered messages.</summary>
    /// <exception cref="ConflictException">A rule names it.</exception>
    Task<bool> DeleteAsync(string name, Precondition precondition, CancellationToken cancellation);

    /// <summary>Sends a test message now, ahead of any that wait, and tells how that went.</summary>
    Task<DeliveryInfo?> TestAsync(string name, CancellationToken cancellation);

    /// <summary>Newest first.</summary>
    Task<Page<DeliveryInfo>?> ListDeliveriesAsync(
        string name, DeliveryState? state, PageRequest page, CancellationToken cancellation);

    /// <summary>Queues a message again and returns the new entry. One that still waits is only tried at once.</summary>
    /// <exception cref="ConflictException">The webhook is disabled.</exception>
    Task<DeliveryInfo?> RedeliverAsync(string name, long deliveryId, CancellationToken cancellation);
}
