namespace PmtuFleet.Contracts.Measurements;

/// <summary>A settled result for one path. Every size is a whole IP packet, in bytes.</summary>
public sealed record Measurement
{
    public required string Address { get; init; }

    public required string Protocol { get; init; }

    public required string Strategy { get; init; }

    /// <summary>
    /// The largest size proved by delivery. Null when there is none to trust: always for <c>unreachable</c> and
    /// <c>inconclusive</c>, and for a narrow path that the chosen strategy cannot size.
    /// </summary>
    public int? PathMtu { get; init; }

    /// <summary>The size from the target back to the agent, where the protocol measures it separately.</summary>
    public int? ReverseMtu { get; init; }

    /// <summary>The MTU of the outgoing interface. Null when the host has no route.</summary>
    public int? InterfaceMtu { get; init; }

    public required Verdict Verdict { get; init; }

    public Direction Direction { get; init; }

    /// <summary>The true size is under <see cref="PathMtu"/> plus this many bytes. 1 is exact.</summary>
    public int? Precision { get; init; }

    /// <summary>The smallest packet that the protocol can send. A narrower path reads as <c>unreachable</c>.</summary>
    public int? SmallestProbe { get; init; }

    /// <summary>The size that a router's PTB claimed. 0 is a PTB that names no size.</summary>
    public int? ClaimedMtu { get; init; }

    public Bottleneck? Bottleneck { get; init; }

    /// <summary>What commonly takes this many bytes, such as "VXLAN". A hint only.</summary>
    public string? LikelyCause { get; init; }

    /// <summary>The TCP MSS that fits a narrow path.</summary>
    public int? TcpMss { get; init; }

    /// <summary>The routers of a narrow path in order, then the target.</summary>
    public IReadOnlyList<Hop>? Hops { get; init; }

    public required IReadOnlyList<Finding> Findings { get; init; }

    /// <summary>How many flows were checked, where the protocol has more than one.</summary>
    public int? FlowsChecked { get; init; }

    /// <summary>How many of the checked flows carry no more than <see cref="PathMtu"/>.</summary>
    public int? FlowsAffected { get; init; }

    public double? RttMs { get; init; }

    /// <summary>The share, 0 to 1, of recent probes that were small enough and still went unanswered.</summary>
    public double? Loss { get; init; }

    /// <summary>Every packet of the search, control probes included.</summary>
    public int ProbesSent { get; init; }

    /// <summary>The probes that were larger than a control probe.</summary>
    public int LargeProbesSent { get; init; }

    public long ElapsedMs { get; init; }

    /// <summary>The search, probe by probe.</summary>
    public IReadOnlyList<ProbeRecord>? Trace { get; init; }
}
