using System.Net;
using System.Net.Sockets;

namespace PmtuFleet.Agent.Uplink;

/// <summary>TCP that gets through the black hole that the agent is trying to report.</summary>
internal static class SmallSegments
{
    /// <summary>TCP's default MSS (RFC 9293, 3.7.1): packets of 576 bytes on IPv4 and 596 on IPv6.</summary>
    private const int Mss = 536;

    private const int IpProtoTcp = 6;
    private const int TcpMaxSeg = 2;
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(4);

    public static async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancel)
    {
        var failure = new SocketException((int)SocketError.HostNotFound);
        foreach (var address in await Dns.GetHostAddressesAsync(context.DnsEndPoint.Host, cancel))
        {
            try
            {
                return await ConnectAsync(new IPEndPoint(address, context.DnsEndPoint.Port), cancel);
            }
            catch (SocketException refused)
            {
                failure = refused;
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                failure = new SocketException((int)SocketError.TimedOut);
            }
        }

        throw failure;
    }

    private static async Task<Stream> ConnectAsync(IPEndPoint server, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(ConnectTimeout);
        var socket = new Socket(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            // Set before connect, it is also the MSS in our SYN, which is what keeps the server's segments small.
            socket.SetRawSocketOption(IpProtoTcp, TcpMaxSeg, BitConverter.GetBytes(Mss));
            await socket.ConnectAsync(server, limit.Token);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
