using System.Text;
using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

internal delegate void DatagramHandler(in Datagram datagram);

/// <summary>A socket that never fragments, ignores the kernel's cached path MTU, and reports ICMP errors.</summary>
internal sealed unsafe class ProbeSocket : IDisposable
{
    public const int LargestDatagram = 65536;

    /// <summary>Room for the answers to thousands of paths. The kernel uses only what is queued.</summary>
    private const int BufferBytes = 4 * 1024 * 1024;

    /// <summary>A flood on one socket must not starve the others, nor the timers.</summary>
    private const int MostReadsAtOnce = 8192;

    private readonly bool _ipv6;
    private readonly bool _raw;

    public ProbeSocket(Descriptor descriptor, bool ipv6, bool raw, string? interfaceName = null)
    {
        (Descriptor, _ipv6, _raw) = (descriptor, ipv6, raw);
        try
        {
            Configure(interfaceName);
        }
        catch (ProbeException)
        {
            descriptor.Dispose();
            throw;
        }
    }

    public Descriptor Descriptor { get; }

    public Errno Send(ReadOnlySpan<byte> payload, Endpoint to, PacketOptions options)
    {
        // An ICMP error for any earlier packet fails the next call on the socket once, so one failure proves nothing.
        var error = Errno.None;
        for (var tries = 0; tries < 4; tries++)
        {
            error = SendOnce(payload, _raw ? to with { Port = 0 } : to, options);
            if (error is Errno.None or Errno.WouldBlock)
            {
                break;
            }

            // Where another program leases flow labels, the kernel refuses ours. It then derives one from the ports.
            options = error == Errno.InvalidArgument ? options with { FlowLabel = 0 } : options;
        }

        return error;
    }

    /// <summary>Reads errors first, so that a probe's PTB is seen before the answer to its control.</summary>
    public void Drain(short ready, Span<byte> buffer, DatagramHandler handle)
    {
        for (var reads = 0;
            (ready & Sys.POLLERR) != 0 && reads < MostReadsAtOnce && ReceiveOne(Sys.MSG_ERRQUEUE, buffer, handle);
            reads++
        ) { }

        // This read also clears an error that the queue had no room for.
        for (var reads = 0; reads < MostReadsAtOnce && ReceiveOne(0, buffer, handle); reads++)
        {
        }
    }

    public void Dispose() => Descriptor.Dispose();

    private static bool ReadControl(ref Datagram datagram, Span<byte> control)
    {
        var messages = new ControlMessages(control);
        while (messages.TryRead(out var level, out var type, out var value))
        {
            switch (level, type)
            {
                case (Sys.SOL_IP, Sys.IP_RECVERR) or (Sys.SOL_IPV6, Sys.IPV6_RECVERR):
                    datagram.Error = IcmpError.Read(value);
                    return datagram.Error is not null;
                case (Sys.SOL_IP, Sys.IP_RECVFRAGSIZE) or (Sys.SOL_IPV6, Sys.IPV6_RECVFRAGSIZE):
                    datagram.FragmentSize = BitConverter.ToInt32(value);
                    break;
                case (Sys.SOL_IP, Sys.IP_TTL) or (Sys.SOL_IPV6, Sys.IPV6_HOPLIMIT):
                    datagram.Ttl = BitConverter.ToInt32(value);
                    break;
                case (Sys.SOL_IP, Sys.IP_TOS) or (Sys.SOL_IPV6, Sys.IPV6_TCLASS):
                    datagram.TrafficClass = value.Length == 1 ? value[0] : BitConverter.ToInt32(value);
                    break;
                case (Sys.SOL_IP, Sys.IP_PKTINFO):
                    (datagram.InterfaceIndex, datagram.Local) = (BitConverter.ToInt32(value), Address.Read(value[8..12]));
                    break;
                case (Sys.SOL_IPV6, Sys.IPV6_PKTINFO):
                    (datagram.InterfaceIndex, datagram.Local) = (BitConverter.ToInt32(value[16..]), Address.Read(value[..16]));
                    break;
            }
        }

        return true;
    }

    private void Configure(string? interfaceName)
    {
        var level = _ipv6 ? Sys.SOL_IPV6 : Sys.SOL_IP;
        Descriptor.Set(level, _ipv6 ? Sys.IPV6_MTU_DISCOVER : Sys.IP_MTU_DISCOVER, Sys.PMTUDISC_PROBE);
        Descriptor.Set(level, _ipv6 ? Sys.IPV6_RECVERR : Sys.IP_RECVERR, 1);
        if (_ipv6)
        {
            Descriptor.Set(level, Sys.IPV6_DONTFRAG, 1);
        }

        // These are refinements: an old kernel or a missing privilege may refuse them.
        _ = Descriptor.TrySet(level, _ipv6 ? Sys.IPV6_RECVFRAGSIZE : Sys.IP_RECVFRAGSIZE, 1);
        _ =
            Descriptor.TrySet(Sys.SOL_SOCKET, Sys.SO_RCVBUFFORCE, BufferBytes)
            || Descriptor.TrySet(Sys.SOL_SOCKET, Sys.SO_RCVBUF, BufferBytes);
        _ =
            Descriptor.TrySet(Sys.SOL_SOCKET, Sys.SO_SNDBUFFORCE, BufferBytes)
            || Descriptor.TrySet(Sys.SOL_SOCKET, Sys.SO_SNDBUF, BufferBytes);
        if (interfaceName is not null
            && !Descriptor.TrySet(Sys.SOL_SOCKET, Sys.SO_BINDTODEVICE, Encoding.UTF8.GetBytes(interfaceName)))
        {
            throw Descriptor.Failure($"bind to interface {interfaceName}", Libc.LastError);
        }
    }

    private Errno SendOnce(ReadOnlySpan<byte> payload, Endpoint to, PacketOptions options)
    {
        var name = stackalloc byte[Endpoint.NativeSize];
        var control = stackalloc byte[128];
        var messages = new ControlMessages(new Span<byte>(control, 128));
        options.Write(ref messages, _ipv6);
        fixed (byte* start = payload)
        {
            var vector = new Libc.Vector { Start = start, Length = (nuint)payload.Length };
            var message = new Libc.MessageHeader
            {
                Name = name,
                NameLength = to.Write(new Span<byte>(name, Endpoint.NativeSize)),
                Vectors = &vector,
                VectorCount = 1,
                Control = control,
                ControlLength = (nuint)messages.Length,
            };
            return Libc.SendMessage(Descriptor.Number, &message, 0) < 0 ? Libc.LastError : Errno.None;
        }
    }

    /// <summary>Returns false once the queue is empty.</summary>
    private bool ReceiveOne(int flags, Span<byte> buffer, DatagramHandler handle)
    {
        var name = stackalloc byte[Endpoint.NativeSize];
        var control = stackalloc byte[256];
        fixed (byte* start = buffer)
        {
            var vector = new Libc.Vector { Start = start, Length = (nuint)buffer.Length };
            var message = new Libc.MessageHeader
            {
                Name = name,
                NameLength = Endpoint.NativeSize,
                Vectors = &vector,
                VectorCount = 1,
                Control = control,
                ControlLength = 256,
            };
            var length = (int)Libc.ReceiveMessage(Descriptor.Number, &message, flags);
            if (length < 0)
            {
                return Libc.LastError != Errno.WouldBlock;
            }

            // A raw IPv4 socket delivers the IP header too, though not in its error queue.
            var header = _raw && !_ipv6 && flags == 0 ? Math.Min(length, (buffer[0] & 0xF) * 4) : 0;
            var datagram = new Datagram
            {
                Remote = Endpoint.Read(new(name, Endpoint.NativeSize)),
                Payload = buffer[header..length],
            };
            if (ReadControl(ref datagram, new Span<byte>(control, (int)message.ControlLength))
                && (flags == 0 || datagram.Error is not null))
            {
                handle(in datagram);
            }

            return true;
        }
    }
}
