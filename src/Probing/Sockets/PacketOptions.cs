using System.Buffers.Binary;
using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

/// <summary>IP header fields for one packet. Setting them by packet is what lets every path share a socket.</summary>
internal readonly record struct PacketOptions(int? Ttl = null, int Dscp = 0, Address? Source = null, int FlowLabel = 0)
{
    public void Write(ref ControlMessages control, bool ipv6)
    {
        var level = ipv6 ? Sys.SOL_IPV6 : Sys.SOL_IP;
        if (Ttl is { } ttl)
        {
            control.AddNumber(level, ipv6 ? Sys.IPV6_HOPLIMIT : Sys.IP_TTL, ttl);
        }

        if (Dscp != 0)
        {
            control.AddNumber(level, ipv6 ? Sys.IPV6_TCLASS : Sys.IP_TOS, Dscp << 2);
        }

        // struct in6_pktinfo starts with the address; struct in_pktinfo has it after the interface index.
        Source?.Write(ipv6 ? control.Add(level, Sys.IPV6_PKTINFO, 20) : control.Add(level, Sys.IP_PKTINFO, 12)[4..]);
        if (ipv6 && FlowLabel != 0)
        {
            BinaryPrimitives.WriteInt32BigEndian(control.Add(level, Sys.IPV6_FLOWINFO, sizeof(int)), FlowLabel);
        }
    }
}
