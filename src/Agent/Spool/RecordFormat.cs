using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;

namespace PmtuFleet.Agent.Spool;

/// <summary>A record is, little-endian: CRC-32 of the rest (4 bytes), payload length (4), sequence (8), payload.</summary>
internal static class RecordFormat
{
    public const int HeaderBytes = 16;

    /// <summary>No event's record is shorter, which bounds how many a damaged stretch can have held.</summary>
    public const int MinimumBytes = 64;

    public static void Write(IBufferWriter<byte> output, long sequence, ReadOnlySpan<byte> payload)
    {
        var record = output.GetSpan(HeaderBytes + payload.Length)[..(HeaderBytes + payload.Length)];
        BinaryPrimitives.WriteInt32LittleEndian(record[4..], payload.Length);
        BinaryPrimitives.WriteInt64LittleEndian(record[8..], sequence);
        payload.CopyTo(record[HeaderBytes..]);
        BinaryPrimitives.WriteUInt32LittleEndian(record, Crc32.HashToUInt32(record[4..]));
        output.Advance(record.Length);
    }

    /// <summary>Finds every intact record, stepping over damage and unused space.</summary>
    public static IEnumerable<SpoolRecord> Read(ReadOnlyMemory<byte> bytes)
    {
        var used = bytes.Span.LastIndexOfAnyExcept((byte)0) + 1;
        for (var offset = 0; offset < used;)
        {
            var record = ReadAt(bytes, offset);
            offset = record?.End ?? offset + 1;
            if (record is not null)
            {
                yield return record;
            }
        }
    }

    private static SpoolRecord? ReadAt(ReadOnlyMemory<byte> bytes, int offset)
    {
        var rest = bytes.Span[offset..];
        if (rest.Length < HeaderBytes)
        {
            return null;
        }

        var length = BinaryPrimitives.ReadInt32LittleEndian(rest[4..]);
        var intact = length > 0 && length <= rest.Length - HeaderBytes
            && BinaryPrimitives.ReadUInt32LittleEndian(rest) == Crc32.HashToUInt32(rest[4..(HeaderBytes + length)]);
        var (sequence, start) = (BinaryPrimitives.ReadInt64LittleEndian(rest[8..]), offset + HeaderBytes);
        return intact ? new SpoolRecord(sequence, bytes.Slice(start, length), start + length) : null;
    }
}

/// <summary>An intact record, and the offset at which it ends.</summary>
internal sealed record SpoolRecord(long Sequence, ReadOnlyMemory<byte> Payload, int End);
