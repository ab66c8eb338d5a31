namespace PmtuFleet.Contracts.Access;

/// <summary>A token, without its secret.</summary>
public sealed record TokenInfo(long Id, TokenKind Kind, string Name, DateTimeOffset CreatedAt);
