using System.Net;
using System.Net.Sockets;

namespace PmtuFleet.Lab;

/// <summary>Copies each connection made to one address on to another.</summary>
internal sealed class Relay : IDisposable
{
    private readonly Socket _listener;
    private readonly EndPoint _destination;

    public Relay(EndPoint address, EndPoint destination)
    {
        _destination = destination;
        _listener = Open(address);
        _listener.Bind(address);
        _listener.Listen();
        Address = _listener.LocalEndPoint!;
        _ = Task.Run(() => UntilClosedAsync(AcceptAsync));
    }

    public EndPoint Address { get; }

    public void Dispose() => _listener.Dispose();

    private static Socket Open(EndPoint address) => address is IPEndPoint
        ? new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true }
        : new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);

    private static async Task UntilClosedAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception closed) when (closed is SocketException or IOException or ObjectDisposedException)
        {
            // The peers see their connection end, which is all that a relay has to report.
        }
    }

    private static async Task CopyAsync(Socket from, Socket to)
    {
        await UntilClosedAsync(() => new NetworkStream(from).CopyToAsync(new NetworkStream(to)));
        to.Shutdown(SocketShutdown.Send);
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await _listener.AcceptAsync();
            _ = UntilClosedAsync(() => ServeAsync(client));
        }
    }

    private async Task ServeAsync(Socket client)
    {
        using (client)
        {
            using var server = Open(_destination);
            await server.ConnectAsync(_destination);
            await Task.WhenAll(CopyAsync(client, server), CopyAsync(server, client));
        }
    }
}
