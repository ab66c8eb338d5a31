using System.Text.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Server.Access;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Audit;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Accounts.Oidc;

/// <summary>
/// Keeps an account for each person whom the provider vouches for. Only the issuer and the subject find it: a name or an
/// e-mail address may be one that the person chose.
/// </summary>
internal sealed class OidcUsers(OidcOptions options, IngestWriter writer)
{
    private const int MaxNameLength = 100;

    private static readonly string[] NameClaims = ["preferred_username", "email", "sub"];

    /// <summary>Starts a session, or says why not.</summary>
    public Task<(AuthenticationTicket? Ticket, OidcFailure Failure)> AdmitAsync(
        JsonElement idToken, JsonElement? userInfo, Actor visitor)
    {
        JsonElement[] claims = userInfo is { } more ? [idToken, more] : [idToken];
        var id = $"{idToken.GetProperty("iss")} {idToken.GetProperty("sub")}";
        var (role, name) = (options.RoleOf(claims), NameOf(claims));
        return writer.WriteAsync<(AuthenticationTicket?, OidcFailure)>(async batch =>
        {
            batch.Show();
            var user = await batch.Db.Users.SingleOrDefaultAsync(row => row.ExternalId == id);
            if (role is { } given && user is not { Disabled: true })
            {
                user ??= batch.Db.Add(UserRow.Create(await UnusedAsync(batch.Db, name, id), given, batch.Now)).Entity;
                user.ExternalId = id;
                user.SetRights(given, disabled: false);
                return (await Sessions.StartAsync(batch, user, visitor.Address), default);
            }

            var (failure, reason) = user is { Disabled: true }
                ? (OidcFailure.Disabled, "The account is disabled.")
                : (OidcFailure.NoRole, $"No value of the claim '{options.RoleClaim}' gives a role.");
            if (user is { Disabled: false })
            {
                // Its sessions go with it.
                batch.Db.Remove(user);
            }

            var note = new AuditNote(Sessions.SignInAction, user?.UserName ?? name, reason) { Refused = true };
            batch.Db.Audit.Add(note.ToRow(visitor, batch.Now));
            await batch.Db.SaveChangesAsync();
            return (null, failure);
        }, CancellationToken.None);
    }

    private static string NameOf(JsonElement[] claims) => UserRules.OidcPrefix + (
        from claim in NameClaims
        from set in claims
        let text = set.TryGetProperty(claim, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null
        where Names.Check(text) is null && text.Length <= MaxNameLength
        select text).FirstOrDefault("user");

    private static async Task<string> UnusedAsync(FleetDb db, string name, string id) =>
        await db.Users.FindNamedAsync(name) is null ? name : $"{name}~{Secrets.Hash(id)[..12]}";
}
