namespace PmtuFleet.Contracts.Access;

/// <summary>What an admin sets of an account.</summary>
public sealed record UserSpec
{
    public required Role Role { get; init; }

    public bool Disabled { get; init; }

    /// <summary>A new account needs one. Null keeps the stored one.</summary>
    public string? Password { get; init; }
}
