namespace PmtuFleet.Discovery.Results;

/// <summary>One probe of a search, with its final outcome. <see cref="At"/> counts from the search's start.</summary>
public sealed record TraceEntry(TimeSpan At, Stage Stage, int Size, Outcome Outcome)
{
    /// <summary>The time to the probe's own answer.</summary>
    public TimeSpan? RoundTrip { get; init; }

    public int? Ttl { get; init; }

    public int Flow { get; init; }

    /// <summary>The size under test was that of the answer.</summary>
    public bool Reverse { get; init; }

    public IPAddress? From { get; init; }

    public int? ClaimedMtu { get; init; }
}

/// <summary>Why a probe was sent.</summary>
public enum Stage
{
    Connect,
    Confirm,
    Search,
    Prove,
    Locate,
    Flows,
    Verify,
}

/// <summary>What became of a probe.</summary>
public enum Outcome
{
    Acknowledged,

    /// <summary>The control came back and the probe did not.</summary>
    Lost,

    /// <summary>Neither came back: RFC 4821's inconclusive probe.</summary>
    NoAnswer,
    TooBig,
    Fragmented,
    Expired,
}
