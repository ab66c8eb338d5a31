namespace PmtuFleet.Discovery;

/// <summary>A packet that the engine wants sent.</summary>
/// <param name="Id">Comes back in the <see cref="Answer"/>.</param>
/// <param name="Size">The whole IP packet.</param>
/// <param name="Flow">Which of the path's flows to use, from 0.</param>
/// <param name="Ttl">A limit that makes a router answer. Null to reach the target.</param>
/// <param name="ReplySize">The size of answer to ask for. Null for the smallest that the protocol allows.</param>
public readonly record struct Probe(ushort Id, int Size, int Flow = 0, int? Ttl = null, int? ReplySize = null)
{
    /// <summary>The next probe is this one's control, and must go right behind it.</summary>
    public bool ControlFollows { get; init; }

    /// <summary>This is the small control behind the probe before it.</summary>
    public bool IsControl { get; init; }
}
