using System.Globalization;
using System.Net.Http.Headers;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Access;

/// <summary>Finds the token or the agent that a bearer secret belongs to. A secret counts only in its own scheme.</summary>
internal sealed class BearerHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder,
    IDbContextFactory<FleetDb> database)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    /// <summary>The id of the token or the agent that was authenticated.</summary>
    public static long IdOf(ClaimsPrincipal? caller) =>
        long.Parse(caller?.FindFirstValue(ClaimTypes.NameIdentifier) ?? "", CultureInfo.InvariantCulture);

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (!AuthenticationHeaderValue.TryParse(Request.Headers.Authorization, out var header)
            || !header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            || header.Parameter is null)
        {
            return AuthenticateResult.NoResult();
        }

        var hash = Secrets.Hash(header.Parameter);
        var kind = Scheme.Name == Schemes.ApiToken ? TokenKind.Api : TokenKind.Join;
        await using var db = await database.CreateDbContextAsync();
        var ids = Scheme.Name == Schemes.AgentCredential
            ? db.Agents.Where(agent => agent.CredentialHash == hash && agent.RevokedAt == null).Select(agent => (long?)agent.Id)
            : db.Tokens.Where(token => token.Hash == hash && token.Kind == kind).Select(token => (long?)token.Id);
        if (await ids.SingleOrDefaultAsync() is not { } id)
        {
            return AuthenticateResult.Fail("Unknown bearer.");
        }

        var identity = new ClaimsIdentity(
            [new(ClaimTypes.NameIdentifier, id.ToString(CultureInfo.InvariantCulture))], Scheme.Name);
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), Scheme.Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        var wanted = Scheme.Name switch
        {
            Schemes.ApiToken => "an API token",
            Schemes.JoinToken => "a join token",
            _ => "an agent's credential",
        };
        var detail = Request.Headers.Authorization.Count == 0
            ? $"Send {wanted} in the header 'Authorization: Bearer'."
            : $"The bearer is not {wanted} that this server knows.";
        Response.Headers.WWWAuthenticate = "Bearer";
        return TypedResults.Problem(detail, statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(Context);
    }
}
