namespace PmtuFleet.Contracts.Webhooks;

/// <summary>Where to send notifications.</summary>
public sealed record WebhookSpec
{
    /// <summary>An http or https URL. It may hold a secret, so it is never returned.</summary>
    public required string Url { get; init; }

    /// <summary>Null is <c>generic</c>.</summary>
    public string? Format { get; init; }

    /// <summary><c>whsec_</c> and a base64 key. Null keeps the stored secret, or makes one for a new webhook.</summary>
    public string? Secret { get; init; }
}
