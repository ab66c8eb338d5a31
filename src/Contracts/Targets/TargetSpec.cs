using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Contracts.Targets;

/// <summary>
/// A target's settings. Only the host is needed. Those shared with <see cref="Assignment"/> are described there.
/// </summary>
public record TargetSpec
{
    /// <summary>Null takes the name from the host.</summary>
    public string? Name { get; init; }

    public required string Host { get; init; }

    public string Protocol { get; init; } = Protocols.Icmp;

    public int? Port { get; init; }

    public int? SctpPort { get; init; }

    public FamilyChoice Family { get; init; }

    /// <summary>The labels that an agent must have, all of them, to measure this target. None means every agent.</summary>
    public IReadOnlyDictionary<string, string> Agents { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    public int IntervalSeconds { get; init; } = 10;

    /// <summary>0 is never. Null is the strategy's default.</summary>
    public int? RaiseSeconds { get; init; }

    /// <summary>The size that the path should carry.</summary>
    public int? ExpectedMtu { get; init; }

    public string Strategy { get; init; } = Strategies.Default;

    public bool Paused { get; init; }

    public int? PinnedMtu { get; init; }

    public IReadOnlyList<int>? Plateaus { get; init; }

    public bool VerifyLoss { get; init; }

    public string? Source { get; init; }

    public string? Interface { get; init; }

    public int Dscp { get; init; }

    public int? Flows { get; init; }
}
