namespace PmtuFleet.Probing.Linux;

/// <summary>
/// Secrets straight from the kernel. The base library's would load OpenSSL, which a probe has no other use for.
/// </summary>
internal static class Entropy
{
    public static ulong Next()
    {
        Span<byte> bytes = stackalloc byte[sizeof(ulong)];
        return Libc.GetRandom(bytes, bytes.Length, 0) == bytes.Length
            ? BitConverter.ToUInt64(bytes)
            : throw Descriptor.Failure("draw random bytes", Libc.LastError);
    }
}
