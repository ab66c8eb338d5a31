namespace PmtuFleet.Contracts.Access;

/// <summary>Issues API tokens and join tokens.</summary>
public interface ITokenService
{
    Task<IReadOnlyList<TokenInfo>> ListAsync(CancellationToken cancellation);

    /// <summary>Returns the secret, which cannot be read again: only its hash is kept.</summary>
    /// <exception cref="Api.InvalidInputException">The name is bad.</exception>
    Task<string> CreateAsync(TokenKind kind, string name, CancellationToken cancellation);

    /// <summary>False when there is no such token.</summary>
    Task<bool> RevokeAsync(long id, CancellationToken cancellation);
}
