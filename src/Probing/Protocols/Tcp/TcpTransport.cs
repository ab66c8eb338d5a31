using System.Runtime.InteropServices;
using PmtuFleet.Probing.Linux;
using PmtuFleet.Probing.Sockets;

namespace PmtuFleet.Probing.Protocols.Tcp;

/// <summary>
/// One raw socket, which needs CAP_NET_RAW. Each flow holds its port with a socket that is bound and never listens, so
/// no other program is given the port, and the kernel resets each SYN-ACK for us.
/// </summary>
internal sealed class TcpTransport : Transport
{
    public override FlowSocket Open(bool ipv6, string? interfaceName, FlowSocket? first)
    {
        var socket = first?.Socket ?? OpenRaw(ipv6, interfaceName);
        var reservation = BoundSocket(ipv6, Sys.SOCK_STREAM, port: 0);
        return new FlowSocket(socket, (ushort)reservation.LocalPort(), reservation);
    }

    private static ProbeSocket OpenRaw(bool ipv6, string? interfaceName)
    {
        var raw = Descriptor.TrySocket(FamilyOf(ipv6), Sys.SOCK_RAW, Sys.IPPROTO_TCP, out var error)
            ?? throw (
                error is Errno.NotPermitted or Errno.AccessDenied
                    ? new ProbeException(
                        "noPrivilege",
                        "The tcp protocol needs raw sockets, which this user may not open.",
                        $"Run: {Grant("cap_net_raw")}")
                    : Descriptor.Failure("open a raw TCP socket", error));
        AcceptOnlySynAndReset(raw, ipv6);
        return new ProbeSocket(raw, ipv6, raw: true, interfaceName);
    }

    /// <summary>A raw socket gets a copy of all the host's TCP. This classic BPF program drops the bulk in the kernel.</summary>
    private static unsafe void AcceptOnlySynAndReset(Descriptor raw, bool ipv6)
    {
        const ushort LoadHeaderLength = 0xB1, LoadZero = 0x01, LoadByteAfterHeader = 0x50, JumpIfAnySet = 0x45, Return = 0x06;
        var program = stackalloc Instruction[]
        {
            new(ipv6 ? LoadZero : LoadHeaderLength, 0, 0, 0),
            new(LoadByteAfterHeader, 0, 0, TcpCodec.Flags),
            new(JumpIfAnySet, 0, 1, TcpCodec.Syn | TcpCodec.Reset),
            new(Return, 0, 0, uint.MaxValue),
            new(Return, 0, 0, 0),
        };
        _ = raw.TrySet(Sys.SOL_SOCKET, Sys.SO_ATTACH_FILTER, MemoryMarshal.AsBytes<nint>([5, (nint)program]));
    }

    /// <summary><c>struct sock_filter</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Instruction(ushort Code, byte IfTrue, byte IfFalse, uint Operand);
}
