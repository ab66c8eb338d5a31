using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

/// <summary>A kind of socket, which several protocols may share.</summary>
internal abstract class Transport
{
    /// <summary>The bytes that the kernel adds between the IP header and what is written.</summary>
    public virtual int HeaderSize => 0;

    /// <summary>Opens what one flow needs. <paramref name="first"/> is flow 0, for a transport whose flows share a socket.</summary>
    public abstract FlowSocket Open(bool ipv6, string? interfaceName, FlowSocket? first);

    protected static int FamilyOf(bool ipv6) => ipv6 ? Sys.AF_INET6 : Sys.AF_INET;

    /// <summary>The command that lets this program open raw sockets.</summary>
    protected static string GrantRawSockets => $"sudo setcap cap_net_raw+ep '{Environment.ProcessPath?.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}

/// <summary>The local end of one flow.</summary>
/// <param name="Socket">Sends and receives.</param>
/// <param name="Port">The source port, or the ICMP identifier.</param>
/// <param name="Reservation">Holds the port for a socket that the kernel does not bind to it.</param>
internal sealed record FlowSocket(ProbeSocket Socket, ushort Port, Descriptor? Reservation = null);
