using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace PmtuFleet.Agent.Uplink;

/// <summary>How the agent reaches its server.</summary>
/// <param name="Url">With a final slash.</param>
/// <param name="Authorities">The only roots to trust. Null is the system's.</param>
/// <param name="Proxy">Null is the one that the usual variables name, if any.</param>
internal sealed record ServerRoute(Uri Url, X509Certificate2Collection? Authorities = null, WebProxy? Proxy = null)
{
    /// <summary>The one client for the join and the hub.</summary>
    public HttpClient CreateClient() => new(new SocketsHttpHandler
    {
        ConnectCallback = SmallSegments.ConnectAsync,
        SslOptions = { CertificateChainPolicy = ChainPolicy() },
        Proxy = Proxy,

        // Either could carry the token somewhere that --server does not name, in the clear.
        AllowAutoRedirect = false,
        UseProxy = Proxy is not null || !ServerAddress.IsLoopback(Url),

        // A connection left over from before a fault would only delay the next try.
        PooledConnectionLifetime = TimeSpan.Zero,
    })
    {
        BaseAddress = Url,
        MaxResponseContentBufferSize = 64 * 1024,
    };

    private X509ChainPolicy? ChainPolicy()
    {
        if (Authorities is null)
        {
            return null;
        }

        // As with the system's roots, no revocation list is fetched.
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.AddRange(Authorities);
        return policy;
    }
}
