namespace PmtuFleet.Simulator;

/// <summary>A router and the link that leaves it toward the target.</summary>
public sealed record SimulatedLink(int Mtu = int.MaxValue)
{
    /// <summary>What the router's PTB claims, given the true MTU. Null, or a null answer, sends none.</summary>
    public Func<int, int?>? Ptb { get; init; }

    /// <summary>Says which flows take this link. The others take a wide one beside it. Null is all.</summary>
    public Func<int, bool>? Flows { get; init; }

    /// <summary>The router sends no Time Exceeded.</summary>
    public bool Silent { get; init; }

    /// <summary>The router cuts up an oversized packet in spite of Don't Fragment.</summary>
    public bool Fragments { get; init; }

    /// <summary>The router sends its PTB, and forwards the packet all the same.</summary>
    public bool Forwards { get; init; }

    /// <summary>Limits the router's PTBs and Time Exceeded messages together.</summary>
    public TokenBucket? IcmpLimit { get; init; }

    public static SimulatedLink BlackHole(int mtu) => new(mtu);

    public static SimulatedLink Signalling(int mtu) => new(mtu) { Ptb = size => size };
}
