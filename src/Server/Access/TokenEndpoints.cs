using Microsoft.AspNetCore.Http.HttpResults;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Server.Api;

namespace PmtuFleet.Server.Access;

internal static class TokenEndpoints
{
    public static RouteGroupBuilder MapTokens(this RouteGroupBuilder api)
    {
        var tokens = api.MapGroup("/tokens").WithTags("Tokens");
        tokens.MapGet("", ListAsync).Describe("listTokens", "List the API and join tokens, without their secrets");
        tokens.MapPost("", AddAsync).Describe("addToken", "Issue a token. Its secret is shown in this answer only")
            .TakesJson<TokenRequest>();
        tokens.MapDelete("/{id:long}", RevokeAsync).Describe("revokeToken", "Revoke a token").MayNotExist();
        return api;
    }

    private static Task<Page<TokenInfo>> ListAsync(
        [AsParameters] PageQuery page, TokenService tokens, CancellationToken cancellation) =>
        tokens.ListAsync(page.ToRequest(), cancellation);

    private static async Task<Created<IssuedToken>> AddAsync(
        HttpRequest request, HttpResponse response, TokenService tokens, CancellationToken cancellation)
    {
        var fields = await JsonFields.ReadAsync(request);
        var (kind, name) = (fields.Errors.Read<TokenKind>("kind", fields.Text("kind")), fields.Text("name"));
        fields.Errors.Add("kind", kind is null ? "Is required: api or join." : null);
        fields.Errors.Add("name", Names.Check(name));
        fields.RefuseUnread();
        fields.Errors.ThrowIfAny();

        var (token, secret) = await tokens.IssueAsync(kind!.Value, name!, cancellation);
        response.Headers.CacheControl = "no-store";
        return TypedResults.Created((string?)null, new IssuedToken(token.Id, token.Kind, token.Name, token.CreatedAt, secret));
    }

    private static async Task<Results<NoContent, ProblemHttpResult>> RevokeAsync(
        long id, TokenService tokens, CancellationToken cancellation) =>
        await tokens.RevokeAsync(id, cancellation) ? TypedResults.NoContent() : ApiErrors.NotFound("token", id);

    internal sealed record TokenRequest(TokenKind Kind, string Name);

    internal sealed record IssuedToken(long Id, TokenKind Kind, string Name, DateTimeOffset CreatedAt, string Secret);
}
