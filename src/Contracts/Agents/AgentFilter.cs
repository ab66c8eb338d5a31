namespace PmtuFleet.Contracts.Agents;

/// <summary>Which agents to list. An agent must meet every condition that is set.</summary>
public sealed record AgentFilter
{
    /// <summary>Part of the name.</summary>
    public string? Search { get; init; }

    public bool? Online { get; init; }

    /// <summary>True lists the revoked agents, which are otherwise left out.</summary>
    public bool Revoked { get; init; }

    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();
}
