namespace PmtuFleet.Agent.Uplink;

/// <summary>How long to wait before trying the server again.</summary>
internal static class Backoff
{
    private static readonly TimeSpan First = TimeSpan.FromSeconds(0.5);

    // Short, because the first minutes after an outage are when an operator is looking.
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(15);

    /// <summary>From a quarter to the whole of a doubling limit, so that a fleet does not come back all at once.</summary>
    public static TimeSpan After(int failures, Random random)
    {
        var limit = Math.Min(First.TotalSeconds * Math.Pow(2, failures), Longest.TotalSeconds);
        return TimeSpan.FromSeconds(limit * (0.25 + (0.75 * random.NextDouble())));
    }
}
