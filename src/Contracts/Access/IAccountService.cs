namespace PmtuFleet.Contracts.Access;

/// <summary>Signs people in and out. It sets cookies, so only a statically rendered page can call it.</summary>
public interface IAccountService
{
    const string AdminName = "admin";
    const int MinPasswordLength = 8;

    Task<bool> NeedsSetupAsync();

    /// <summary>Whether this is the token of the set-up link, and that link is still unused.</summary>
    bool IsSetupToken(string? token);

    /// <summary>Creates the admin account and signs it in. Returns why it could not, or null.</summary>
    Task<string?> SetUpAsync(string? token, string password);

    /// <summary>Returns why the person was not signed in, or null.</summary>
    Task<string?> SignInAsync(string userName, string password);
}
