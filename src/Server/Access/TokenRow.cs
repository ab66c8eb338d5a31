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

    public DateTimeOffset CreatedAt { get; set; }
}
