namespace PmtuFleet.Discovery;

/// <summary>Something that came back, and that the protocol has matched to one of our probes.</summary>
/// <param name="Id">From <see cref="Probe.Id"/>.</param>
/// <param name="Kind">What it says.</param>
/// <param name="From">The router that sent it.</param>
/// <param name="Size">The size that a PTB claims, or the largest piece of a fragmented probe.</param>
public readonly record struct Answer(ushort Id, AnswerKind Kind, IPAddress? From = null, int Size = 0);

public enum AnswerKind
{
    /// <summary>The target received the probe.</summary>
    Acknowledged,

    /// <summary>The target received it in pieces.</summary>
    Fragmented,

    /// <summary>A Packet Too Big.</summary>
    TooBig,

    /// <summary>A Time Exceeded.</summary>
    Expired,

    /// <summary>A Destination Unreachable that is not about size.</summary>
    Rejected,

    /// <summary>This host had no buffer for the probe, so the network never saw it.</summary>
    NotSent,
}
