using System.Net;
using System.Net.Sockets;

namespace PmtuFleet.Lab;

/// <summary>
/// Joins one TCP port on a node's loopback to one on this machine's. The bytes cross by a Unix socket, which needs no
/// privilege and no link out of the lab, and which the lab's faults do not touch.
/// </summary>
public static class PortForwarding
{
    /// <summary>Lets this process, or a browser, reach a server in the node. Returns the port on 127.0.0.1.</summary>
    /// <param name="node">Where the server runs.</param>
    /// <param name="port">Its port on the node's 127.0.0.1. It may start listening later.</param>
    /// <param name="localPort">0 picks a free one.</param>
    public static async Task<int> PublishAsync(this Node node, int port, int localPort = 0)
    {
        var path = SocketPath(node);
        await ListenAsync(node, $"UNIX-LISTEN:{path},fork,backlog=128", $"TCP4:127.0.0.1:{port},nodelay");
        var local = new IPEndPoint(IPAddress.Loopback, localPort);
        var relay = node.Network.Own(new Relay(local, new UnixDomainSocketEndPoint(path)));
        return ((IPEndPoint)relay.Address).Port;
    }

    /// <summary>Lets programs in the node reach a server on this machine's 127.0.0.1, at the same address and port.</summary>
    public static Task ImportAsync(this Node node, int port)
    {
        var path = SocketPath(node);
        node.Network.Own(new Relay(new UnixDomainSocketEndPoint(path), new IPEndPoint(IPAddress.Loopback, port)));
        return ListenAsync(node, $"TCP4-LISTEN:{port},bind=127.0.0.1,fork,reuseaddr,nodelay,backlog=128", $"UNIX-CONNECT:{path}");
    }

    private static string SocketPath(Node node) => Path.Combine(node.Network.Folder, Path.GetRandomFileName());

    private static async Task ListenAsync(Node node, string from, string to) =>
        await node.Start("socat", "-d", "-d", from, to).WaitForLogAsync("listening on");
}
