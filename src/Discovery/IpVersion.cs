namespace PmtuFleet.Discovery;

/// <summary>The sizes that an address family fixes.</summary>
/// <param name="Header">The IP header, without options.</param>
/// <param name="MinimumMtu">What every link must carry.</param>
/// <param name="LargestPacket">What the length field can express.</param>
public sealed record IpVersion(int Header, int MinimumMtu, int LargestPacket)
{
    private const int TcpHeader = 20;

    public static IpVersion V4 { get; } = new(20, 68, 65535);

    public static IpVersion V6 { get; } = new(40, 1280, 65575);

    /// <summary>The size that RFC 8899 expects nearly every path to carry.</summary>
    public int Base => Math.Max(Header + Rfc8899.BasePayload, MinimumMtu);

    /// <summary>The largest TCP MSS that fits a packet of this size.</summary>
    public int MssFor(int size) => size - Header - TcpHeader;
}
