using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace PmtuFleet.Probing.Linux;

/// <summary>An IP address as a value, so that reading a packet allocates nothing.</summary>
internal readonly record struct Address(UInt128 Bits, bool IsV6)
{
    public int Length => IsV6 ? 16 : 4;

    public static Address Any(bool ipv6) => new(0, ipv6);

    public static Address Read(ReadOnlySpan<byte> bytes) => bytes.Length == 16
        ? new(BinaryPrimitives.ReadUInt128BigEndian(bytes), true)
        : new(BinaryPrimitives.ReadUInt32BigEndian(bytes), false);

    public static Address Of(IPAddress address) => Read(address.GetAddressBytes());

    public void Write(Span<byte> bytes)
    {
        if (IsV6)
        {
            BinaryPrimitives.WriteUInt128BigEndian(bytes, Bits);
        }
        else
        {
            BinaryPrimitives.WriteUInt32BigEndian(bytes, (uint)Bits);
        }
    }

    public IPAddress ToIPAddress()
    {
        Span<byte> bytes = stackalloc byte[Length];
        Write(bytes);
        return new IPAddress(bytes);
    }
}

/// <summary>A <c>sockaddr_in</c> or <c>sockaddr_in6</c>.</summary>
internal readonly record struct Endpoint(Address Address, int Port, uint Scope = 0)
{
    public const int NativeSize = 28;

    public static Endpoint Of(IPAddress address, int port) =>
        new(Address.Of(address), port, address.AddressFamily == AddressFamily.InterNetworkV6 ? (uint)address.ScopeId : 0);

    public static Endpoint Read(ReadOnlySpan<byte> bytes)
    {
        var port = BinaryPrimitives.ReadUInt16BigEndian(bytes[2..]);
        return BitConverter.ToUInt16(bytes) == Sys.AF_INET6
            ? new(Address.Read(bytes[8..24]), port, BitConverter.ToUInt32(bytes[24..]))
            : new(Address.Read(bytes[4..8]), port);
    }

    /// <summary>Returns the length written.</summary>
    public int Write(Span<byte> bytes)
    {
        bytes[..NativeSize].Clear();
        BitConverter.TryWriteBytes(bytes, (ushort)(Address.IsV6 ? Sys.AF_INET6 : Sys.AF_INET));
        BinaryPrimitives.WriteUInt16BigEndian(bytes[2..], (ushort)Port);
        Address.Write(bytes[(Address.IsV6 ? 8 : 4)..]);
        BitConverter.TryWriteBytes(bytes[24..], Scope);
        return Address.IsV6 ? NativeSize : 16;
    }
}
