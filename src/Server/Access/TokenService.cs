using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Access;

internal sealed partial class TokenService(IDbContextFactory<FleetDb> database, TimeProvider time, ILogger<TokenService> logger)
    : ITokenService
{
    private const int AdvisedLength = 16;

    public async Task<IReadOnlyList<TokenInfo>> ListAsync(CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await db.Tokens.OrderBy(token => token.Id)
            .Select(token => new TokenInfo(token.Id, token.Kind, token.Name, token.CreatedAt))
            .ToListAsync(cancellation);
    }

    public async Task<Page<TokenInfo>> ListAsync(PageRequest page, CancellationToken cancellation)
    {
        var after = page.Key() ?? 0;
        return await (await ListAsync(cancellation)).Where(token => token.Id > after).ToAsyncEnumerable()
            .ToPageAsync(page, token => token.Id, token => token, cancellation);
    }

    public async Task<string> CreateAsync(TokenKind kind, string name, CancellationToken cancellation) =>
        (await IssueAsync(kind, name, cancellation)).Secret;

    public async Task<(TokenRow Token, string Secret)> IssueAsync(TokenKind kind, string name, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        errors.Add("name", Names.Check(name));
        errors.ThrowIfAny();

        var secret = (kind == TokenKind.Api ? "pmtu_api_" : "pmtu_join_") + Secrets.Create();
        await using var db = await database.CreateDbContextAsync(cancellation);
        var row = new TokenRow { Kind = kind, Name = name, Hash = Secrets.Hash(secret), CreatedAt = time.GetUtcNow() };
        db.Tokens.Add(row);
        await db.SaveChangesAsync(cancellation);
        return (row, secret);
    }

    public async Task<bool> RevokeAsync(long id, CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await db.Tokens.Where(token => token.Id == id).ExecuteDeleteAsync(cancellation) > 0;
    }

    /// <summary>Stores a variable's token in place of the one that it held before. An unset variable changes nothing.</summary>
    public async Task SetFromEnvironmentAsync(TokenKind kind, string variable, string? secret)
    {
        if (secret is null)
        {
            return;
        }

        if (secret.Length < AdvisedLength)
        {
            LogShortToken(variable, AdvisedLength);
        }

        await using var db = await database.CreateDbContextAsync();
        var row = await db.Tokens.SingleOrDefaultAsync(token => token.Kind == kind && token.FromEnvironment)
            ?? new TokenRow { Kind = kind, Name = variable, Hash = "", FromEnvironment = true, CreatedAt = time.GetUtcNow() };
        var hash = Secrets.Hash(secret);
        (row.Hash, row.CreatedAt) = (hash, row.Hash == hash ? row.CreatedAt : time.GetUtcNow());
        db.Update(row);
        await db.SaveChangesAsync();
    }

    [LoggerMessage(LogLevel.Warning, "{Variable} is easy to guess. Use at least {Length} random characters.")]
    private partial void LogShortToken(string variable, int length);
}
