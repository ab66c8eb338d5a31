using PmtuFleet.Probing.Linux;
using PmtuFleet.Probing.Sockets;

namespace PmtuFleet.Probing.Protocols.Icmp;

/// <summary>
/// A ping socket, which needs a group within <c>net.ipv4.ping_group_range</c>; else a raw one, which needs CAP_NET_RAW.
/// </summary>
internal sealed class IcmpTransport : Transport
{
    public override FlowSocket Open(bool ipv6, string? interfaceName, FlowSocket? first)
    {
        var protocol = ipv6 ? Sys.IPPROTO_ICMPV6 : Sys.IPPROTO_ICMP;
        var identifier = (ushort)(Entropy.Next() | 0x400);
        if (Descriptor.TrySocket(FamilyOf(ipv6), Sys.SOCK_DGRAM, protocol, out _) is { } ping)
        {
            // The kernel's own choice of identifier is easy to guess, so it is only the fallback.
            var socket = new ProbeSocket(ping, ipv6, raw: false, interfaceName);
            _ = ping.TryBind(ipv6, identifier) == Errno.None || ping.TryBind(ipv6, 0) == Errno.None;
            return new FlowSocket(socket, (ushort)ping.LocalPort());
        }

        var raw = Descriptor.TrySocket(FamilyOf(ipv6), Sys.SOCK_RAW, protocol, out var error)
            ?? throw (
                error is Errno.NotPermitted or Errno.AccessDenied
                    ? NoPrivilege()
                    : Descriptor.Failure("open an ICMP socket", error));
        AcceptOnlyEchoReplies(raw, ipv6);
        return new FlowSocket(new ProbeSocket(raw, ipv6, raw: true, interfaceName), identifier);
    }

    private static ProbeException NoPrivilege() => new(
        "noPrivilege",
        "This user may open neither ping sockets nor raw sockets.",
        $"Run: sudo sysctl -w net.ipv4.ping_group_range='0 2147483647' (or: {Grant("cap_net_raw")})");

    /// <summary>A raw socket gets a copy of all the host's ICMP. A set bit blocks a type; errors have their own queue.</summary>
    private static void AcceptOnlyEchoReplies(Descriptor raw, bool ipv6)
    {
        Span<byte> blocked = stackalloc byte[ipv6 ? 32 : 4];
        blocked.Fill(0xFF);
        var type = IcmpCodec.EchoReply(ipv6);
        blocked[type / 8] ^= (byte)(1 << (type % 8));
        _ = raw.TrySet(ipv6 ? Sys.IPPROTO_ICMPV6 : Sys.SOL_RAW, Sys.ICMP_FILTER, blocked);
    }
}
