using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

/// <summary>A kind of socket, which several protocols may share.</summary>
internal abstract class Transport
{
    /// <summary>The bytes that the kernel adds between the IP header and what is written.</summary>
    public virtual int HeaderSize => 0;

    /// <summary>
    /// Opens what one flow needs. <paramref name="first"/> is flow 0, for a transport whose flows share a socket.
    /// </summary>
    public abstract FlowSocket Open(bool ipv6, string? interfaceName, FlowSocket? first);

    /// <summary>A socket on a port of every address in one family. Port 0 lets the kernel draw one at random.</summary>
    public static Descriptor BoundSocket(bool ipv6, int type, int port)
    {
        var socket = Descriptor.Socket(FamilyOf(ipv6), type, 0);
        _ = ipv6 && socket.TrySet(Sys.SOL_IPV6, Sys.IPV6_V6ONLY, 1);
        var error = socket.TryBind(ipv6, port);
        if (error == Errno.None)
        {
            return socket;
        }

        socket.Dispose();
        throw error switch
        {
            Errno.AccessDenied => new ProbeException(
                "noPrivilege",
                $"This user may not listen on port {port}.",
                $"Choose a port from 1024, or run: {Grant("cap_net_bind_service")}"),
            Errno.AddressInUse when port != 0 => new ProbeException(
                "portInUse",
                $"Port {port} is in use.",
                "Stop what holds it, or choose another."),
            _ => Descriptor.Failure("bind a socket", error),
        };
    }

    protected static int FamilyOf(bool ipv6) => ipv6 ? Sys.AF_INET6 : Sys.AF_INET;

    /// <summary>The command that gives this program a capability.</summary>
    protected static string Grant(string capability) =>
        $"sudo setcap {capability}+ep '{Environment.ProcessPath?.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}

/// <summary>The local end of one flow.</summary>
/// <param name="Socket">Sends and receives.</param>
/// <param name="Port">The source port, or the ICMP identifier.</param>
/// <param name="Reservation">Holds the port for a socket that the kernel does not bind to it.</param>
internal sealed record FlowSocket(ProbeSocket Socket, ushort Port, Descriptor? Reservation = null);
