namespace PmtuFleet.Contracts.Webhooks;

/// <summary>One entry of a webhook's delivery log.</summary>
public sealed record DeliveryInfo
{
    public long Id { get; init; }

    /// <summary>The <c>webhook-id</c> header, which a redelivery keeps.</summary>
    public required string MessageId { get; init; }

    public required string Type { get; init; }

    /// <summary>What the message says, in one sentence.</summary>
    public required string Summary { get; init; }

    public DeliveryState State { get; init; }

    public int Attempts { get; init; }

    /// <summary>The HTTP status of the last answer. Null when there was none.</summary>
    public int? Status { get; init; }

    /// <summary>Why the last attempt failed.</summary>
    public string? Error { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? LastAttemptAt { get; init; }
}
