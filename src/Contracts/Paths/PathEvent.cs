using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Paths;

/// <summary>One entry in a path's history.</summary>
/// <param name="Id">Rises with time.</param>
/// <param name="At">By the server's clock.</param>
/// <param name="Kind">What happened.</param>
/// <param name="State">The state after it.</param>
/// <param name="PathMtu">The settled size in force after it, never a size under test.</param>
/// <param name="PreviousMtu">On <c>mtuChanged</c>, the size before.</param>
/// <param name="Verdict">The verdict after it.</param>
/// <param name="Bottleneck">The bottleneck after it, on the kinds that a search causes.</param>
/// <param name="Detail">The new address, the problem, or the size of a gap.</param>
/// <param name="ReverseMtu">The size of the way back in force after it, where the protocol measures that.</param>
public sealed record PathEvent(
    long Id,
    DateTimeOffset At,
    PathEventKind Kind,
    PathState State,
    int? PathMtu,
    int? PreviousMtu,
    Verdict? Verdict,
    Bottleneck? Bottleneck,
    string? Detail,
    int? ReverseMtu = null);
