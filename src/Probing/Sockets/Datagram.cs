using System.Runtime.InteropServices;
using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

/// <summary>A packet that arrived, or the part of one of ours that an ICMP error quotes. It lasts until the next read.</summary>
internal ref struct Datagram
{
    /// <summary>The sender. With an <see cref="Error"/>, where our packet was going.</summary>
    public Endpoint Remote;

    /// <summary>What follows the UDP header, or on other sockets the IP header.</summary>
    public ReadOnlySpan<byte> Payload;

    public IcmpError? Error;

    /// <summary>When the kernel received it, by the wall clock.</summary>
    public DateTimeOffset? ReceivedAt;

    /// <summary>The largest piece, if the packet arrived in pieces.</summary>
    public int FragmentSize;

    /// <summary>The address that it was sent to. This and the members below are set only on a listening socket.</summary>
    public Address? Local;

    public int InterfaceIndex;

    public int Ttl;

    public int TrafficClass;

    /// <summary>Takes in the ancillary data that came with it.</summary>
    public void ReadControl(scoped Span<byte> control)
    {
        var messages = new ControlMessages(control);
        while (messages.TryRead(out var level, out var type, out var value))
        {
            switch (level, type)
            {
                case (Sys.SOL_SOCKET, Sys.SO_TIMESTAMPNS):
                    var (seconds, nanoseconds) = MemoryMarshal.Read<Libc.TimeSpec>(value);
                    ReceivedAt = DateTimeOffset.FromUnixTimeSeconds(seconds).AddTicks(nanoseconds / TimeSpan.NanosecondsPerTick);
                    break;
                case (Sys.SOL_IP, Sys.IP_RECVERR) or (Sys.SOL_IPV6, Sys.IPV6_RECVERR):
                    Error = IcmpError.Read(value);
                    break;
                case (Sys.SOL_IP, Sys.IP_RECVFRAGSIZE) or (Sys.SOL_IPV6, Sys.IPV6_RECVFRAGSIZE):
                    FragmentSize = BitConverter.ToInt32(value);
                    break;
                case (Sys.SOL_IP, Sys.IP_TTL) or (Sys.SOL_IPV6, Sys.IPV6_HOPLIMIT):
                    Ttl = BitConverter.ToInt32(value);
                    break;
                case (Sys.SOL_IP, Sys.IP_TOS) or (Sys.SOL_IPV6, Sys.IPV6_TCLASS):
                    TrafficClass = value.Length == 1 ? value[0] : BitConverter.ToInt32(value);
                    break;
                case (Sys.SOL_IP, Sys.IP_PKTINFO):
                    (InterfaceIndex, Local) = (BitConverter.ToInt32(value), Address.Read(value[8..12]));
                    break;
                case (Sys.SOL_IPV6, Sys.IPV6_PKTINFO):
                    (InterfaceIndex, Local) = (BitConverter.ToInt32(value[16..]), Address.Read(value[..16]));
                    break;
            }
        }
    }
}
