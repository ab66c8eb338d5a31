using PmtuFleet.Discovery.Diagnosis;
using PmtuFleet.Discovery.Rounds;
using PmtuFleet.Discovery.Surveys;

namespace PmtuFleet.Discovery.Watching;

/// <summary>The life of a path: search, then confirm at each interval, and search again when there is cause.</summary>
internal sealed class Watch(PathContext path)
{
    /// <summary>A path that changes more often than this within one search is reported as unstable.</summary>
    private const int MostRestarts = 3;

    /// <summary>Routers limit their answers, so when many paths fail together, most must ask again where.</summary>
    private const int MostRelocations = 3;

    /// <summary>After an inconclusive search, the wait doubles up to this many intervals.</summary>
    private const int LongestBackOff = 16;

    private readonly RaiseSchedule _raise = new(path.Options.RaiseAfter);
    private Verdict? _verdict;
    private int _turn;
    private int _backOff = 1;
    private int _relocations;
    private bool _surveying;

    /// <summary>Ends the wait for the next interval, and makes that turn a full search.</summary>
    public bool SearchRequested { get; set; }

    public bool IsUnreachable => _verdict == Verdict.Unreachable;

    private Prober Prober => path.Prober;

    /// <summary>Starts from base. It may be called again after the prober has abandoned the last run.</summary>
    public async Procedure Run()
    {
        SearchRequested = false;
        await Conduct(new Survey(path, path.Forward?.Lane.Flow ?? 0), survey => Searched(FullSearch.FromBase(survey, oldSizeFailed: false)));
        while (path.Options.Interval is { } interval)
        {
            var next = Prober.Now + (interval * _backOff) - TimeSpan.FromTicks((Prober.Now + interval - path.Options.Phase).Ticks % interval.Ticks);
            await Prober.WaitUntil(() => SearchRequested ? Prober.Now : next);
            await Conduct(new Survey(path, NextFlow()), Turn);
        }
    }

    /// <summary>Delivery of a packet that the last search took for too large overturns its result.</summary>
    public void OnDelivered(Round round)
    {
        var limit = round.Lane.Reverse ? path.Reverse : path.Forward;
        SearchRequested |= round.Lane == limit?.Lane && round.Size >= limit.Oversized && round.Stage != Stage.Confirm && !_surveying;
    }

    private static async Procedure<Evidence?> Searched(Procedure<Evidence> search) => await search;

    /// <summary>Rotates through the flows, but stays on one that is known to be narrower than the rest.</summary>
    private int NextFlow()
    {
        _turn++;
        return (path.Forward, path.Reverse) switch
        {
            ({ IsUneven: true } forward, { IsUneven: true } reverse) => (_turn % 2 == 0 ? forward : reverse).Lane.Flow,
            ({ IsUneven: true } forward, _) => forward.Lane.Flow,
            (_, { IsUneven: true } reverse) => reverse.Lane.Flow,
            _ => path.Options.Flows > 1 ? _turn % PathOptions.MaxFlows : 0,
        };
    }

    /// <summary>One interval's work. Returns null when the last result stands.</summary>
    private async Procedure<Evidence?> Turn(Survey survey)
    {
        var requested = SearchRequested;
        SearchRequested = false;
        if (IsUnreachable && !requested && !await Connectivity.Poll(survey))
        {
            return null;
        }

        if (_verdict is Verdict.Unreachable or Verdict.Inconclusive || path.Forward is not { } forward)
        {
            return await FullSearch.FromBase(survey, oldSizeFailed: false);
        }

        if (forward.Size is not { } size)
        {
            return !requested && await Confirmation.StillFails(survey, forward) ? null : await FullSearch.FromBase(survey, oldSizeFailed: true);
        }

        var due = requested || _raise.IsSearchDue(Prober.Now) || (path.Reverse is null) != (path.Peer.LargestReply is null);
        survey.Flow = due ? forward.Lane.Flow : survey.Flow;
        var search = new Search(survey, new Lane(survey.Flow), path.Top) { Known = size };
        if (due || path.Reverse?.Size is not { } replySize || !await Confirmation.BothWays(survey, size, replySize))
        {
            if (!await Confirmation.StillPasses(search, size))
            {
                return await FullSearch.FromBase(survey, oldSizeFailed: true);
            }

            due = due || (path.Reverse?.Size is { } back && !await Confirmation.StillPasses(new Search(survey, search.Lane with { Reverse = true }, back), back));
        }

        due = due || (_raise.TakeGlance(Prober.Now) && await HasChanged(survey, forward));
        if (due && search.Low < size && !await Confirmation.StillPasses(search, size))
        {
            return await FullSearch.FromBase(survey, oldSizeFailed: true);
        }

        return due ? await FullSearch.Upward(search) : null;
    }

    private async Procedure<bool> HasChanged(Survey survey, Limit forward) =>
        !await Confirmation.StillFails(survey, forward)
        || !await Confirmation.StillFails(survey, path.Reverse)
        || (forward is { Verdict: Verdict.BlackHole, Location: not { IsExact: true } } && _relocations++ < MostRelocations);

    private async Procedure Conduct(Survey survey, Func<Survey, Procedure<Evidence?>> work)
    {
        Evidence? evidence = null;
        _surveying = true;
        var interruption = await survey.Attempt(async () => evidence = await work(survey));
        for (var restarts = 0; interruption == Interruption.PathChanged && restarts < MostRestarts; restarts++)
        {
            interruption = await survey.Attempt(async () => evidence = await FullSearch.FromBase(survey, oldSizeFailed: true));
        }

        _surveying = false;
        if (interruption is { } why)
        {
            if (why == Interruption.Unreachable)
            {
                path.Enter(EngineState.Disabled);
            }

            Publish(ResultWriter.Interrupted(survey, why));
        }
        else if (evidence is not null)
        {
            Publish(ResultWriter.Settled(survey, Settle(evidence)));
        }
    }

    private Evidence Settle(Evidence evidence)
    {
        var (forward, before) = (evidence.Forward, path.Forward);
        var same = forward.Size == before?.Size && forward.Verdict == before?.Verdict;
        if (same && before?.Location is { IsExact: true } known && forward.Location is not { IsExact: true }
            && !(forward.Location?.Hop > known.Hop) && !(forward.Location?.NextHop < known.NextHop))
        {
            // Routers that were too busy to answer this time do not contradict what they said before.
            forward = forward with { Location = known };
        }

        if (forward.Size < path.SettledMtu || evidence.Reverse?.Size < path.Reverse?.Size || (!same && forward.Verdict == Verdict.BlackHole))
        {
            _raise.OnFault(Prober.Now);
            _relocations = 0;
        }

        _raise.OnSearched(Prober.Now, narrow: forward.Oversized is not null || evidence.Reverse?.Oversized is not null);
        (path.Forward, path.Reverse, path.SettledMtu) = (forward, evidence.Reverse, forward.Size ?? path.SettledMtu);
        path.Enter(forward.Size >= path.Base ? EngineState.SearchComplete : EngineState.Error);
        return evidence with { Forward = forward };
    }

    private void Publish(PathResult result)
    {
        _backOff = result.Verdict == Verdict.Inconclusive ? Math.Min(_backOff * 2, LongestBackOff) : 1;
        _verdict = result.Verdict;
        path.Reports.Enqueue(new Report(path.State, result));
    }
}
