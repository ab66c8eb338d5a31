using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Contracts.Targets;

/// <summary>
/// The settings that a target and a mesh share. Those that <see cref="Assignment"/> has too are described there.
/// </summary>
public abstract record PathSettings
{
    public const int DefaultIntervalSeconds = 10;

    public FamilyChoice Family { get; init; }

    /// <summary>The labels that an agent must have, all of them, to take part. None means every agent.</summary>
    public IReadOnlyDictionary<string, string> Agents { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    public int IntervalSeconds { get; init; } = DefaultIntervalSeconds;

    /// <summary>0 is never. Null is the strategy's default.</summary>
    public int? RaiseSeconds { get; init; }

    /// <summary>The size that the path should carry.</summary>
    public int? ExpectedMtu { get; init; }

    public string Strategy { get; init; } = Strategies.Default;

    public bool Paused { get; init; }

    public string? Interface { get; init; }

    public int Dscp { get; init; }

    public int? Flows { get; init; }
}
