using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Access;

/// <summary>Issues API tokens and join tokens.</summary>
public interface ITokenService
{
    /// <summary>Newest first: either those that are revoked, or the others.</summary>
    [Reads(Role.Admin)]
    Task<Page<TokenInfo>> ListAsync(bool revoked, PageRequest page, CancellationToken cancellation);

    /// <summary>The result has the secret, which cannot be read again: only its hash is kept.</summary>
    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    [Changes(Role.Admin, "token.add")]
    Task<TokenInfo> AddAsync(TokenSpec spec, CancellationToken cancellation);

    /// <summary>Null when there is no such token.</summary>
    [Changes(Role.Admin, "token.revoke")]
    Task<TokenInfo?> RevokeAsync(long id, CancellationToken cancellation);
}
