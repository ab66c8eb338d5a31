namespace PmtuFleet.Contracts.Access;

/// <summary>Signs people in. It sets cookies, so only a statically rendered page can call it.</summary>
public interface ISignInService
{
    const string AdminName = "admin";

    /// <summary>The route that starts a sign-in with OpenID Connect. It takes <c>returnUrl</c>.</summary>
    const string OidcRoute = "login/oidc";

    bool OffersOidc { [Unrestricted] get; }

    [Unrestricted]
    Task<bool> NeedsSetupAsync();

    /// <summary>Whether this is the token of a set-up link, and no account has been set up.</summary>
    [Unrestricted]
    Task<bool> IsSetupTokenAsync(string? token);

    /// <summary>Creates the admin account and signs it in. Returns why it could not, or null.</summary>
    [Unrestricted]
    Task<string?> SetUpAsync(string? token, string password);

    /// <summary>Returns why the person was not signed in, or null.</summary>
    [Unrestricted]
    Task<string?> SignInAsync(string userName, string password);
}
