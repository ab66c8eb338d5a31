using System.Buffers.Binary;
using System.Security.Cryptography;

namespace PmtuFleet.Probing.Protocols;

/// <summary>
/// Eight bytes that name a probe: 48 secret bits for the path, then the probe's id. A sender that is off the path cannot
/// guess them (RFC 8899, section 4.6.1), and no other path's answer matches them.
/// </summary>
internal readonly struct ProbeTag()
{
    public const int Size = 8;

    private readonly ulong _secret = BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(Size));

    /// <summary>Sixteen of the secret bits, for fields too small for a tag.</summary>
    public ushort Salt => (ushort)_secret;

    public void Write(Span<byte> field, ushort id) => BinaryPrimitives.WriteUInt64BigEndian(field, _secret ^ id);

    /// <summary>Returns null unless the tag at this offset is whole and ours.</summary>
    public ushort? Read(ReadOnlySpan<byte> packet, int offset) =>
        packet.Length >= offset + Size && (BinaryPrimitives.ReadUInt64BigEndian(packet[offset..]) ^ _secret) is <= ushort.MaxValue and var id
            ? (ushort)id
            : null;
}
