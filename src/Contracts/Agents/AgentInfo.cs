using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Contracts.Agents;

/// <summary>An agent that has joined.</summary>
/// <param name="Name">Unique in the fleet.</param>
/// <param name="Labels">Targets select agents by these.</param>
/// <param name="Online">False until it first connects, and once it has been silent for the agent time-out.</param>
/// <param name="LastSeenAt">Its last sign of life.</param>
/// <param name="BuiltIn">True for the agent inside the server.</param>
/// <param name="Version">The agent's version.</param>
/// <param name="Protocols">What its host lets it send.</param>
/// <param name="SpoolDepth">Events that it has yet to deliver.</param>
public sealed record AgentInfo(
    string Name,
    IReadOnlyDictionary<string, string> Labels,
    bool Online,
    DateTimeOffset? LastSeenAt,
    bool BuiltIn,
    string? Version,
    IReadOnlyList<ProtocolSupport> Protocols,
    long SpoolDepth)
{
    /// <summary>Where it last connected from. Null behind a proxy that is not trusted.</summary>
    public string? Address { get; init; }

    /// <summary>The address that it asks its peers to use instead.</summary>
    public string? AdvertisedHost { get; init; }

    /// <summary>Null when it runs no reflector.</summary>
    public int? ReflectorPort { get; init; }

    public DateTimeOffset? RevokedAt { get; init; }

    /// <summary>When a host was last refused its name. Null once one has joined under it.</summary>
    public DateTimeOffset? JoinRefusedAt { get; init; }

    /// <summary>Until then, one join may take its name.</summary>
    public DateTimeOffset? ReadmitUntil { get; init; }
}
