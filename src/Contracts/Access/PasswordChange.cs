namespace PmtuFleet.Contracts.Access;

/// <summary>A person's own change of password.</summary>
public sealed record PasswordChange(string CurrentPassword, string Password);
