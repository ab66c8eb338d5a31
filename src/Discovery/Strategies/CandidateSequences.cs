namespace PmtuFleet.Discovery.Strategies;

/// <summary>The candidate sequences of the QUIC paper, sections 4.3.1 to 4.3.6.</summary>
internal static class CandidateSequences
{
    public static int Up(IReadOnlyList<int> allowed) => allowed[0];

    public static int Down(IReadOnlyList<int> allowed) => allowed[^1];

    /// <summary>The middle candidate, or the larger of two.</summary>
    public static int Binary(IReadOnlyList<int> allowed) => allowed[allowed.Count / 2];

    /// <summary>The largest candidate first.</summary>
    public static CandidateSequence Optimistic(CandidateSequence afterwards)
    {
        var turn = 0;
        return allowed => turn++ == 0 ? Down(allowed) : afterwards(allowed);
    }

    public static CandidateSequence DownUp()
    {
        var turn = 0;
        return allowed => turn++ % 2 == 0 ? Down(allowed) : Up(allowed);
    }
}
