using System.Buffers;
using System.IO.Hashing;
using PmtuFleet.Agent.State;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PmtuFleet.Agent.Spool;

/// <summary>A record is a header, then its payload. docs/agent.md gives the layout.</summary>
internal static class RecordFormat
{
    public const int HeaderBytes = 56;

    /// <summary>No event's record is shorter, which bounds how many a damaged stretch can have held.</summary>
    public const int MinimumBytes = 128;

    private const int Length = 4, StreamId = 8, StreamNumber = 24, Sequence = 28, Target = 36, Boot = 44, Uptime = 48;

    public static void Write(IBufferWriter<byte> output, RecordHeader header, ReadOnlySpan<byte> payload)
    {
        var record = output.GetSpan(HeaderBytes + payload.Length)[..(HeaderBytes + payload.Length)];
        WriteInt32LittleEndian(record[Length..], payload.Length);
        header.Stream.Id.TryWriteBytes(record[StreamId..], bigEndian: true, out _);
        WriteUInt32LittleEndian(record[StreamNumber..], header.Stream.Number);
        WriteInt64LittleEndian(record[Sequence..], header.Sequence);
        WriteUInt64LittleEndian(record[Target..], header.Target.Hash);
        WriteUInt32LittleEndian(record[Boot..], header.Time.Boot);
        WriteInt64LittleEndian(record[Uptime..], header.Time.Uptime.Ticks);
        payload.CopyTo(record[HeaderBytes..]);
        WriteUInt32LittleEndian(record, Crc32.HashToUInt32(record[Length..]));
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
            if (record is { } intact)
            {
                yield return intact;
            }
        }
    }

    private static SpoolRecord? ReadAt(ReadOnlyMemory<byte> bytes, int offset)
    {
        var rest = bytes.Span[offset..];
        var length = rest.Length < HeaderBytes ? 0 : ReadInt32LittleEndian(rest[Length..]);
        if (length <= 0
            || length > rest.Length - HeaderBytes
            || ReadUInt32LittleEndian(rest) != Crc32.HashToUInt32(rest[Length..(HeaderBytes + length)]))
        {
            return null;
        }

        var header = new RecordHeader(
            new(new Guid(rest[StreamId..StreamNumber], bigEndian: true), ReadUInt32LittleEndian(rest[StreamNumber..])),
            ReadInt64LittleEndian(rest[Sequence..]),
            new TargetKey(ReadUInt64LittleEndian(rest[Target..])),
            new BootTime(ReadUInt32LittleEndian(rest[Boot..]), new TimeSpan(ReadInt64LittleEndian(rest[Uptime..]))));
        return new SpoolRecord(header, bytes.Slice(offset + HeaderBytes, length), offset + HeaderBytes + length);
    }
}
