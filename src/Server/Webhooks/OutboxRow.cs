using Microsoft.EntityFrameworkCore;

namespace PmtuFleet.Server.Webhooks;

/// <summary>One message for one webhook.</summary>
[Index(nameof(WebhookId), nameof(Delivery), nameof(Id))]
internal sealed class OutboxRow
{
    public long Id { get; set; }

    public long WebhookId { get; set; }

    public WebhookRow Webhook { get; set; } = null!;

    /// <summary>The <c>webhook-id</c> header, the same on every attempt, by which a receiver drops repeats.</summary>
    public required string MessageId { get; set; }

    public required string Type { get; set; }

    public required string Body { get; set; }

    public DateTimeOffset CreatedAt { get; set; }

    public Delivery Delivery { get; set; }

    public int Attempts { get; set; }

    public string? LastError { get; set; }
}
