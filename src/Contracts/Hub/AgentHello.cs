namespace PmtuFleet.Contracts.Hub;

/// <summary>The first call on every connection.</summary>
/// <param name="Version">The agent's version.</param>
/// <param name="Labels">Targets select agents by these.</param>
/// <param name="Protocols">What this host lets the agent send.</param>
public sealed record AgentHello(string Version, IReadOnlyDictionary<string, string> Labels, IReadOnlyList<ProtocolSupport> Protocols);
