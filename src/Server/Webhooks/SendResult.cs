using System.Net;

namespace PmtuFleet.Server.Webhooks;

/// <summary>What came of sending a message.</summary>
/// <param name="Status">Null when there was no answer.</param>
/// <param name="Error">Null on success. It never holds the URL's path or query.</param>
/// <param name="RetryAfter">How long the receiver asked us to wait.</param>
internal sealed record SendResult(HttpStatusCode? Status, string? Error, TimeSpan? RetryAfter = null)
{
    /// <summary>False when the breaker was open, and nothing was sent.</summary>
    public bool Tried { get; private init; } = true;

    /// <summary>The receiver wants no more messages.</summary>
    public bool Gone => Status == HttpStatusCode.Gone;

    /// <summary>The receiver will never take this message, and trying again would only hold up those behind it.</summary>
    public bool Refused =>
        Gone || Status is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge or HttpStatusCode.UnprocessableEntity;

    public static SendResult NotTried(TimeSpan wait) => new(null, "The receiver is down, and is being left alone.", wait)
    {
        Tried = false,
    };
}
