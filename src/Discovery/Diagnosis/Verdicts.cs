using PmtuFleet.Discovery.Surveys;

namespace PmtuFleet.Discovery.Diagnosis;

/// <summary>Decides a verdict from what became of the smallest oversized packet.</summary>
internal static class Verdicts
{
    public static Limit LimitOf(Search search)
    {
        var size = search.Unsized ? null : (int?)search.Low;
        if (search.High is not { } oversized)
        {
            return new Limit(search.Lane, size, null, Verdict.Clear, null);
        }

        var rounds = search.Rounds.Where(round => round.Size == oversized).ToList();
        var ptb = rounds.FindLast(round => round.Outcome == Outcome.TooBig)?.TooBig;
        var verdict = rounds.Exists(round => round.Outcome == Outcome.Fragmented) ? Verdict.Fragmented
            : ptb is { } signal && LetsHostRecover(signal.Size, oversized, search.Path.Options.Ip) ? Verdict.Signalled
            : Verdict.BlackHole;
        return new Limit(search.Lane, size, oversized, verdict, ptb);
    }

    /// <summary>
    /// An IPv4 host falls back to a plateau or its own minimum on a PTB with no usable size (RFC 1191, section 5).
    /// An IPv6 host discards one under 1280 (RFC 8201, section 4).
    /// </summary>
    private static bool LetsHostRecover(int claim, int oversized, IpVersion ip) =>
        claim < oversized && (ip == IpVersion.V4 || claim >= ip.MinimumMtu);
}
