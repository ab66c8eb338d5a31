namespace PmtuFleet.Discovery;

/// <summary>What a protocol has learned about the target from its answers.</summary>
public sealed record PeerTraits
{
    public static PeerTraits None { get; } = new();

    /// <summary>Answers are as large as probes, so a loss may be in either direction.</summary>
    public bool EchoesSize { get; init; }

    /// <summary>The target cuts short an answer that should have been an echo.</summary>
    public bool ShortensReplies { get; init; }

    /// <summary>The latest large answer arrived in pieces.</summary>
    public bool RepliesInPieces { get; init; }

    /// <summary>The largest answer that the target can send on request. Null when it takes no such request.</summary>
    public int? LargestReply { get; init; }

    /// <summary>The TCP MSS that the target offered.</summary>
    public int? Mss { get; init; }
}
