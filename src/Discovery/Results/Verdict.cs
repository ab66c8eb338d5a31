namespace PmtuFleet.Discovery.Results;

/// <summary>What a path's size means for its traffic.</summary>
public enum Verdict
{
    Clear,
    Signalled,
    BlackHole,
    Fragmented,
    Unreachable,
    Inconclusive,
}
