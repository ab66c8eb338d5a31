using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Contracts.Meshes;

/// <summary>
/// Has agents measure one another by STAMP. The settings that a target also has mean the same, and apply to every path.
/// </summary>
public record MeshSpec
{
    public const int DefaultMaxPeers = 32;

    public string? Name { get; init; }

    /// <summary>The labels that an agent must have, all of them, to be a member. None means every agent.</summary>
    public IReadOnlyDictionary<string, string> Agents { get; init; } = new Dictionary<string, string>();

    /// <summary>The most peers that one agent measures, 1 to 1,000. In a larger mesh each takes a stable sample.</summary>
    public int MaxPeers { get; init; } = DefaultMaxPeers;

    public FamilyChoice Family { get; init; }

    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    public int IntervalSeconds { get; init; } = 10;

    public int? RaiseSeconds { get; init; }

    public int? ExpectedMtu { get; init; }

    public string Strategy { get; init; } = Strategies.Default;

    public bool Paused { get; init; }

    public string? Interface { get; init; }

    public int Dscp { get; init; }

    public int? Flows { get; init; }
}
