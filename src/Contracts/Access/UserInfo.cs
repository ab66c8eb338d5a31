using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Access;

/// <summary>An account.</summary>
/// <param name="Name">Unique, whatever its case.</param>
/// <param name="Role">What it may do.</param>
/// <param name="Disabled">True when it may not sign in.</param>
/// <param name="Oidc">True when it signs in with OpenID Connect, and gets its role from there.</param>
/// <param name="CreatedAt">When it was added, or first signed in.</param>
/// <param name="LastSignInAt">Null if it never has.</param>
/// <param name="LockedUntil">Set while wrong passwords keep it locked.</param>
/// <param name="Version">Of its settings, for a <see cref="Precondition"/>.</param>
public sealed record UserInfo(
    string Name, Role Role, bool Disabled, bool Oidc, DateTimeOffset CreatedAt, DateTimeOffset? LastSignInAt,
    DateTimeOffset? LockedUntil, string Version);
