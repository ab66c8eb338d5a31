using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;

namespace PmtuFleet.Server.Hosting;

/// <summary>The server's own address for links, without a final slash. It is known once the server listens.</summary>
internal sealed class ServerAddress(ServerOptions options, IServer server)
{
    /// <summary>For the person who started the server.</summary>
    public string Console => Describe("localhost");

    /// <summary>For other machines.</summary>
    public string Public => Describe(Environment.MachineName);

    public IEnumerable<string> Listening => server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses;

    private string Describe(string anyHost) => options.PublicUrl is { AbsolutePath.Length: > 1 } whole
        ? whole.AbsoluteUri.TrimEnd('/')
        : (options.PublicUrl?.AbsoluteUri ?? FirstListening(anyHost)).TrimEnd('/') + options.Network.PathPrefix;

    private string FirstListening(string anyHost) => (Listening.FirstOrDefault() ?? options.Urls.Split(';')[0])
        .Replace("://0.0.0.0", $"://{anyHost}").Replace("://[::]", $"://{anyHost}");
}
