using System.Net;
using PmtuFleet.Probing.Protocols.Stamp;

namespace PmtuFleet.Probing.Reflecting;

public sealed record ReflectorOptions
{
    public const int DefaultPort = StampPacket.DefaultPort;
    public const int DefaultRepliesPerSecond = 10_000;

    /// <summary>The UDP port, on every address of both families.</summary>
    public int Port { get; init; } = DefaultPort;

    /// <summary>The networks that are answered. Empty, the default, answers all.</summary>
    public IReadOnlyList<IPNetwork> AllowedNetworks { get; init; } = [];

    /// <summary>With a key, only requests that are signed with it are answered.</summary>
    public string? Key { get; init; }

    /// <summary>The cap on replies, from 1. One sender gets at most a tenth.</summary>
    public int RepliesPerSecond { get; init; } = DefaultRepliesPerSecond;
}
