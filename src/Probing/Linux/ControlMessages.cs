using System.Runtime.InteropServices;

namespace PmtuFleet.Probing.Linux;

/// <summary>Writes or reads the ancillary data of one message: a run of <c>struct cmsghdr</c>, each with its value.</summary>
internal ref struct ControlMessages(Span<byte> buffer)
{
    private static readonly int HeaderSize = nint.Size + 8;

    private readonly Span<byte> _buffer = buffer;

    public int Length { get; private set; }

    /// <summary>Returns the room for the value, zeroed.</summary>
    public Span<byte> Add(int level, int type, int size)
    {
        var message = _buffer.Slice(Length, Align(HeaderSize + size));
        message.Clear();
        MemoryMarshal.Write(message, (nint)(HeaderSize + size));
        MemoryMarshal.Write(message[nint.Size..], level);
        MemoryMarshal.Write(message[(nint.Size + 4)..], type);
        Length += message.Length;
        return message.Slice(HeaderSize, size);
    }

    public void AddNumber(int level, int type, int value) => MemoryMarshal.Write(Add(level, type, sizeof(int)), value);

    public bool TryRead(out int level, out int type, out ReadOnlySpan<byte> value)
    {
        var rest = _buffer[Math.Min(Length, _buffer.Length)..];
        var size = rest.Length < HeaderSize ? 0 : (int)MemoryMarshal.Read<nint>(rest);
        if (size < HeaderSize || size > rest.Length)
        {
            (level, type) = (0, 0);
            value = default;
            return false;
        }

        (level, type) = (MemoryMarshal.Read<int>(rest[nint.Size..]), MemoryMarshal.Read<int>(rest[(nint.Size + 4)..]));
        value = rest[HeaderSize..size];
        Length += Align(size);
        return true;
    }

    private static int Align(int size) => (size + nint.Size - 1) & ~(nint.Size - 1);
}
