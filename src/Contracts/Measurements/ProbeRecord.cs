namespace PmtuFleet.Contracts.Measurements;

/// <summary>One probe of a search.</summary>
/// <param name="AtMs">When it was sent, from the start of the search.</param>
/// <param name="Size">The size under test.</param>
/// <param name="Outcome">What became of it.</param>
public sealed record ProbeRecord(double AtMs, int Size, ProbeOutcome Outcome)
{
    public double? RttMs { get; init; }

    /// <summary>Set on a probe that was limited in order to locate the bottleneck.</summary>
    public int? Ttl { get; init; }

    public int Flow { get; init; }

    /// <summary>True when the size under test was that of the answer.</summary>
    public bool Reverse { get; init; }

    /// <summary>The router that answered.</summary>
    public string? From { get; init; }

    /// <summary>The size that its PTB claimed.</summary>
    public int? ClaimedMtu { get; init; }
}
