using PmtuFleet.Discovery.Rounds;
using PmtuFleet.Discovery.Surveys;

namespace PmtuFleet.Discovery.Watching;

/// <summary>What a settled path does at each interval: confirm its size, and look above it when that is due.</summary>
internal sealed class Routine(PathContext path)
{
    /// <summary>Routers limit their answers, so when many paths fail together, most must ask again where.</summary>
    private const int MostRelocations = 3;

    /// <summary>A raise check may take a confirmation's place if that happens no more than once in this many intervals.</summary>
    private const int FewestIntervalsPerSwap = 10;

    private readonly RaiseSchedule _raise = new(path.Options.RaiseAfter);
    private int _turn;
    private int _relocations;

    private TimeSpan Now => path.Prober.Now;

    /// <summary>Rotates through the flows, but stays on one that is known to be narrower than the rest.</summary>
    public int NextFlow()
    {
        _turn++;
        switch (path.Forward, path.Reverse)
        {
            case ({ IsUneven: true } forward, var reverse) when reverse is not { IsUneven: true } || _turn % 2 == 0:
                return forward.Lane.Flow;
            case (_, { IsUneven: true } reverse):
                return reverse.Lane.Flow;
            case var _ when path.Options.Flows == 1:
                return 0;
        }

        for (var last = _turn + PathOptions.MaxFlows; _turn < last && path.DeadFlows.Contains(_turn % PathOptions.MaxFlows);)
        {
            _turn++;
        }

        return _turn % PathOptions.MaxFlows;
    }

    /// <summary>Returns null when the last result stands.</summary>
    public async Procedure<Evidence?> Run(Survey survey, Limit forward, bool requested)
    {
        if (forward.Size is not { } size)
        {
            return !requested && await Confirmation.StillFails(survey, forward)
                ? null
                : await FullSearch.FromBase(survey, oldSizeFailed: true);
        }

        if (!requested && _raise.IsRaiseDue(Now) && IsOnlySignalled(forward) && await Confirmation.StillFails(survey, forward))
        {
            _raise.Restart(Now);
            return null;
        }

        var searching = requested || _raise.IsRaiseDue(Now) || (path.Reverse is null) != (path.Peer.LargestReply is null);
        if (searching && path.Options.Flows > 1)
        {
            survey.Flow = forward.Lane.Flow;
            path.DeadFlows.Clear();
        }

        var search = new Search(survey, new Lane(survey.Flow), path.Top) { Known = size };
        var bothWays = !searching && path.Reverse?.Size is { } replySize && await Confirmation.BothWays(survey, size, replySize);
        if (!bothWays && !await Confirmation.StillPasses(search, size))
        {
            return await FullSearch.FromBase(survey, oldSizeFailed: true);
        }

        searching = searching
            || (!bothWays && !await Confirmation.StillReturns(survey))
            || (_raise.TakeGlance(Now) && await GlanceFindsCause(survey, forward));
        return searching ? await FullSearch.Upward(search) : null;
    }

    /// <summary>Sets the timers for a new result, before it replaces the old one.</summary>
    public void OnSettled(Evidence evidence)
    {
        var (forward, reverse) = (evidence.Forward, evidence.Reverse);
        var newBlackHole = forward.Verdict == Verdict.BlackHole && !forward.IsSameAs(path.Forward);
        if ((forward.Size < path.SettledMtu || reverse?.Size < path.Reverse?.Size || newBlackHole)
            && !path.Options.Strategy.HasOwnRaise)
        {
            _raise.OnFault(Now);
            _relocations = 0;
        }

        if (forward.Oversized is null && reverse?.Oversized is null && (path.Options.Flows == 1 || path.DeadFlows.Count == 0))
        {
            _raise.Stop();
        }
        else
        {
            _raise.Restart(Now);
        }
    }

    /// <summary>
    /// The same PTB from the same router says all that a search would, which keeps a healthy path at two packets an interval.
    /// </summary>
    private bool IsOnlySignalled(Limit forward) =>
        forward is { Verdict: Verdict.Signalled, IsUneven: false, Flows: null or { Unanswered: 0 } }
        && !(path.Reverse?.Size < forward.Size)
        && path.Options is { Strategy.HasOwnRaise: false, VerifyLoss: false } options
        && options.RaiseAfter >= options.Interval * FewestIntervalsPerSwap;

    private async Procedure<bool> GlanceFindsCause(Survey survey, Limit forward) =>
        !await Confirmation.StillFails(survey, forward)
        || !await Confirmation.StillFails(survey, path.Reverse)
        || (forward is { Verdict: Verdict.BlackHole, Location: not { IsExact: true } } && _relocations++ < MostRelocations);
}
