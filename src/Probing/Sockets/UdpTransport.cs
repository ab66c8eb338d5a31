using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

/// <summary>One UDP socket for each flow, on a random port. It needs no privilege.</summary>
internal sealed class UdpTransport : Transport
{
    public const int Header = 8;

    private UdpTransport()
    {
    }

    public static UdpTransport Shared { get; } = new();

    public override int HeaderSize => Header;

    public override FlowSocket Open(bool ipv6, string? interfaceName, FlowSocket? first)
    {
        var descriptor = BoundSocket(ipv6, Sys.SOCK_DGRAM, port: 0);
        return new FlowSocket(new ProbeSocket(descriptor, ipv6, raw: false, interfaceName), (ushort)descriptor.LocalPort());
    }
}
