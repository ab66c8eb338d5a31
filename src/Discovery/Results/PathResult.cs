namespace PmtuFleet.Discovery.Results;

/// <summary>What one search established.</summary>
public sealed record PathResult(Verdict Verdict, int InterfaceMtu)
{
    /// <summary>The largest size delivered. Null when there is none to trust.</summary>
    public int? PathMtu { get; init; }

    /// <summary>The true size is under <see cref="PathMtu"/> plus this.</summary>
    public int? Precision { get; init; }

    public int? ReverseMtu { get; init; }

    /// <summary>The size is the smaller of the two directions.</summary>
    public bool BothDirections { get; init; }

    /// <summary>What the PTB for the smallest oversized probe claimed.</summary>
    public int? ClaimedMtu { get; init; }

    public Location? Location { get; init; }

    public string? LikelyCause { get; init; }

    public int? TcpMss { get; init; }

    public int? FlowsChecked { get; init; }

    public int? FlowsAffected { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public TimeSpan? RoundTrip { get; init; }

    public double? Loss { get; init; }

    public int PacketsSent { get; init; }

    public int LargeProbesSent { get; init; }

    public TimeSpan Elapsed { get; init; }

    public IReadOnlyList<TraceEntry> Trace { get; init; } = [];
}
