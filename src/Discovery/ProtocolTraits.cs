namespace PmtuFleet.Discovery;

/// <summary>What the engine must know of a probe protocol.</summary>
/// <param name="ControlSize">The smallest packet that draws an answer.</param>
public sealed record ProtocolTraits(int ControlSize)
{
    /// <summary>Packets come in multiples of this many bytes.</summary>
    public int SizeStep { get; init; } = 1;

    /// <summary>Having answered a probe, the target may ignore the control right behind it. That is not loss.</summary>
    public bool MayIgnoreControl { get; init; }

    /// <summary>The finding to give in place of a size when a filter drops every padded packet.</summary>
    public Finding? PaddingRefused { get; init; }

    /// <summary>What to check when the target does not answer.</summary>
    public string UnreachableAdvice { get; init; } = "Check the route, and that the target answers this protocol.";
}
