using System.Net;
using System.Net.Http.Headers;

namespace PmtuFleet.Agent.Uplink;

/// <summary>The server, or a proxy before it, asks to be left alone for a time.</summary>
internal sealed class BusyException(HttpStatusCode status, TimeSpan? retryAfter)
    : Exception($"The server is busy or away (HTTP {(int)status}).")
{
    public TimeSpan? RetryAfter { get; } = retryAfter;

    /// <summary>Returns null unless the answer is 429 or 503.</summary>
    /// <param name="status">The answer's status.</param>
    /// <param name="header">Finds one of its headers.</param>
    public static BusyException? Of(HttpStatusCode status, Func<string, string?> header)
    {
        if (status is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable))
        {
            return null;
        }

        // A date is measured against the answer's own, because this host's clock may be hours off.
        var asked = Read(header("Retry-After"));
        return new BusyException(status, asked?.Delta ?? asked?.Date - Read(header("Date"))?.Date);

        static RetryConditionHeaderValue? Read(string? text) =>
            RetryConditionHeaderValue.TryParse(text, out var value) ? value : null;
    }
}
