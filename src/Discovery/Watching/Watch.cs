using PmtuFleet.Discovery.Diagnosis;
using PmtuFleet.Discovery.Rounds;
using PmtuFleet.Discovery.Surveys;

namespace PmtuFleet.Discovery.Watching;

/// <summary>The life of a path: a search, then one survey at each interval, and a report whenever one has a result.</summary>
internal sealed class Watch(PathContext path)
{
    /// <summary>A path that changes more often than this within one search is reported as unstable.</summary>
    private const int MostRestarts = 3;

    /// <summary>After an inconclusive search, the wait doubles up to this many intervals.</summary>
    private const int LongestBackOff = 16;

    private readonly Routine _routine = new(path);
    private Verdict? _verdict;
    private int _backOff = 1;
    private bool _surveying;

    /// <summary>Ends the wait for the next interval, and makes that turn a full search.</summary>
    public bool SearchRequested { get; set; }

    public TimeSpan BusySince { get; private set; }

    public bool IsUnreachable => _verdict == Verdict.Unreachable;

    private Prober Prober => path.Prober;

    /// <summary>Starts from base. It may be called again after the prober has abandoned the last run.</summary>
    public async Procedure Run()
    {
        (SearchRequested, _verdict) = (false, null);
        await Conduct(new Survey(path, path.Forward?.Lane.Flow ?? 0));
        while (path.Options.Interval is { } interval)
        {
            var intoInterval = TimeSpan.FromTicks((Prober.Now + interval - path.Options.Phase).Ticks % interval.Ticks);
            var next = Prober.Now - intoInterval + (interval * _backOff);
            await Prober.WaitUntil(() => SearchRequested ? Prober.Now : next);
            await Conduct(new Survey(path, _routine.NextFlow()));
        }
    }

    /// <summary>Delivery of a packet that the last search took for too large overturns its result.</summary>
    public void OnDelivered(Round round)
    {
        var limit = round.Lane.Reverse ? path.Reverse : path.Forward;
        SearchRequested |= !_surveying && round.Lane == limit?.Lane && round.Size >= limit.Oversized;
    }

    private async Procedure Conduct(Survey survey)
    {
        Evidence? evidence = null;
        (_surveying, BusySince) = (true, survey.StartedAt);
        var interruption = await Attempt(() => Turn(survey));
        for (var restarts = 0;
            interruption is Interruption.PathChanged or Interruption.FlowDied or Interruption.Overflow && restarts < MostRestarts;
            restarts++)
        {
            interruption = await Attempt(async () => await FullSearch.FromBase(survey, oldSizeFailed: true));
        }

        _surveying = false;
        if (interruption is { } why)
        {
            path.Enter(why == Interruption.Unreachable ? EngineState.Disabled : path.State);
            Publish(ResultWriter.Interrupted(survey, why));
        }
        else if (evidence is not null)
        {
            evidence = evidence with { Forward = evidence.Forward.RememberingLocation(path.Forward) };
            _routine.OnSettled(evidence);
            (path.Forward, path.Reverse) = (evidence.Forward, evidence.Reverse);
            path.SettledMtu = evidence.Forward.Size ?? path.SettledMtu;
            path.Enter(evidence.Forward.Size >= path.Base ? EngineState.SearchComplete : EngineState.Error);
            Publish(ResultWriter.Settled(survey, evidence));
        }

        async Procedure<Interruption?> Attempt(Func<Procedure<Evidence?>> work)
        {
            var overflows = Prober.Overflows;
            var ending = await survey.Attempt(async () => evidence = await work());
            return Prober.Overflows != overflows && (ending is not null || evidence is not null) ? Interruption.Overflow : ending;
        }
    }

    /// <summary>Returns null when the last result stands.</summary>
    private async Procedure<Evidence?> Turn(Survey survey)
    {
        var requested = SearchRequested;
        SearchRequested = false;
        if (IsUnreachable && !requested && !await Connectivity.Poll(survey))
        {
            return null;
        }

        return _verdict is null or Verdict.Unreachable or Verdict.Inconclusive || path.Forward is not { } forward
            ? await FullSearch.FromBase(survey, oldSizeFailed: false)
            : await _routine.Run(survey, forward, requested);
    }

    private void Publish(PathResult result)
    {
        _backOff = result.Verdict == Verdict.Inconclusive ? Math.Min(_backOff * 2, LongestBackOff) : 1;
        _verdict = result.Verdict;
        path.Reports.Enqueue(new Report(path.State, result));
    }
}
