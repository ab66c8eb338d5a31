using System.Net;

namespace PmtuFleet.Server.Agents;

/// <summary>Where an agent's connection comes from.</summary>
internal static class SeenAddress
{
    private static readonly string[] ProxyHeaders = ["Forwarded", "X-Forwarded-For", "X-Forwarded-Proto", "X-Real-IP", "Via"];

    /// <summary>
    /// Null behind a proxy. The address is then the proxy's, and the one in the header is only the sender's word.
    /// </summary>
    public static IPAddress? Of(HttpContext? request) =>
        request?.Connection.RemoteIpAddress is not { } address || ProxyHeaders.Any(request.Request.Headers.ContainsKey) ? null
        : address.IsIPv4MappedToIPv6 ? address.MapToIPv4()
        : address;
}
