using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Server.Access;

[Index(nameof(Hash))]
internal sealed class TokenRow
{
    public long Id { get; set; }

    public TokenKind Kind { get; set; }

    public required string Name { get; set; }

    public required string Hash { get; set; }

    /// <summary>True for the token that a <c>PMTU_*</c> variable sets, and replaces when it changes.</summary>
    public bool FromEnvironment { get; set; }

    /// <summary>Of an API token.</summary>
    public Role? Role { get; set; }

    /// <summary>Of a join token: patterns, of which an agent's name must match one. None allows any name.</summary>
    public IReadOnlyList<string> AgentNames { get; set; } = [];

    public int? MaxUses { get; set; }

    /// <summary>How many agents have joined with it.</summary>
    public int Uses { get; set; }

    /// <summary>Whether a join with it may take over a disconnected agent that also joined with it.</summary>
    public bool Reclaim { get; set; }

    public string? CreatedBy { get; set; }

    public DateTimeOffset CreatedAt { get; set; }

    public DateTimeOffset? ExpiresAt { get; set; }

    public DateTimeOffset? RevokedAt { get; set; }

    public DateTimeOffset? LastUsedAt { get; set; }
}
