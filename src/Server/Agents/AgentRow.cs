using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Agents;
using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Server.Agents;

[Index(nameof(Name), IsUnique = true)]
[Index(nameof(CredentialHash), IsUnique = true)]
internal sealed class AgentRow
{
    public const string BuiltInName = "local";

    public long Id { get; set; }

    public required string Name { get; set; }

    /// <summary>Null for the built-in agent, which nothing outside can speak for.</summary>
    public string? CredentialHash { get; set; }

    /// <summary>The token that it first joined with. Only that one can replace its credential.</summary>
    public long? JoinTokenId { get; set; }

    public IReadOnlyDictionary<string, string> Labels { get; set; } = new Dictionary<string, string>();

    public IReadOnlyList<ProtocolSupport> Protocols { get; set; } = [];

    public string? Version { get; set; }

    public long SpoolDepth { get; set; }

    public bool Online { get; set; }

    public DateTimeOffset? LastSeenAt { get; set; }

    public AgentInfo ToInfo() => new(Name, Labels, Online, LastSeenAt, Name == BuiltInName, Version, Protocols, SpoolDepth);
}
