using System.Security.Cryptography;
using System.Text;

namespace PmtuFleet.Server.Access;

/// <summary>The secret in the set-up link. It lives in memory only, so each start makes a new one until it is used.</summary>
internal sealed class SetupLink
{
    /// <summary>Null once there is an account.</summary>
    public string? Token { get; set; }

    public bool Accepts(string? token) => Token is { } expected && token is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(expected), Encoding.UTF8.GetBytes(token));
}
