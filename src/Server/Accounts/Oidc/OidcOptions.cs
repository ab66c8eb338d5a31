using System.Text.Json;
using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Server.Accounts.Oidc;

/// <summary>The OpenID Connect provider, and how its claims become roles.</summary>
internal sealed record OidcOptions
{
    public const string DefaultScopes = "openid profile email";
    public const string DefaultRoleClaim = "groups";

    /// <summary>The issuer's URL, under which its discovery document lies.</summary>
    public required Uri Authority { get; init; }

    public required string ClientId { get; init; }

    /// <summary>Null for a public client.</summary>
    public string? ClientSecret { get; init; }

    /// <summary>Separated by spaces.</summary>
    public string Scopes { get; init; } = DefaultScopes;

    /// <summary>A claim's name, or a path with dots into a claim that is an object.</summary>
    public string RoleClaim { get; init; } = DefaultRoleClaim;

    /// <summary>The role that each value of that claim gives.</summary>
    public IReadOnlyList<(string Value, Role Role)> Roles { get; init; } = [];

    /// <summary>For someone who has none of those values. Null keeps them out.</summary>
    public Role? DefaultRole { get; init; }

    /// <summary>The highest role that any of these sets of claims gives.</summary>
    public Role? RoleOf(IEnumerable<JsonElement> claims)
    {
        var values = claims.SelectMany(set => Values(set, RoleClaim)).ToHashSet();
        return Roles.Where(pair => values.Contains(pair.Value)).Max(pair => (Role?)pair.Role) ?? DefaultRole;
    }

    // A name may itself hold dots, as one that is a URL does, so each prefix of the path is tried as a name.
    private static IEnumerable<string> Values(JsonElement claims, string path) => claims.ValueKind != JsonValueKind.Object
        ? []
        : claims.EnumerateObject().SelectMany(claim =>
            claim.Name == path ? Strings(claim.Value)
            : path.StartsWith($"{claim.Name}.", StringComparison.Ordinal) ? Values(claim.Value, path[(claim.Name.Length + 1)..])
            : []);

    private static IEnumerable<string> Strings(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => [value.GetString()!],
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Strings),
        _ => [],
    };
}
