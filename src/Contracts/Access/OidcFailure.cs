namespace PmtuFleet.Contracts.Access;

/// <summary>Why a sign-in with OpenID Connect ended on the sign-in page, which gets it as <c>failure</c>.</summary>
public enum OidcFailure
{
    ProviderError,
    NoRole,
    Disabled,
}
