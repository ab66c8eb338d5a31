using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Server.Access;

[Index(nameof(ExternalId), IsUnique = true)]
internal sealed class UserRow : IdentityUser
{
    public Role Role { get; set; }

    public bool Disabled { get; set; }

    /// <summary>The issuer and subject of someone who signs in with OpenID Connect. Null for a local account.</summary>
    public string? ExternalId { get; set; }

    public DateTimeOffset CreatedAt { get; set; }

    public DateTimeOffset? LastSignInAt { get; set; }
}
