using PmtuFleet.Discovery.Rounds;

namespace PmtuFleet.Discovery.Surveys;

/// <summary>
/// One bounded spell of probing, from a single confirmation to a whole search. It paces the rounds, backs off by the
/// severity of a failure (RFC 4821), and cuts the work short when nothing more can be learned.
/// </summary>
internal sealed class Survey
{
    private const int MostSilences = 48;

    /// <summary>When most probes go unanswered, this many silences are enough to give up.</summary>
    private const int MostSilencesInHeavyLoss = 12;

    /// <summary>Enough for a linear search of the widest interface, and short of where ids would repeat.</summary>
    private const int MostRounds = 20_000;

    /// <summary>Keeps the tries at one size from falling into one short burst of loss when the round trip is near zero.</summary>
    private static readonly TimeSpan RetryGap = TimeSpan.FromMilliseconds(10);

    private Procedure<Interruption?> _ending = new();
    private Pacer? _pacer;
    private int _silences;

    public Survey(PathContext path, int flow)
    {
        (Path, Flow, StartedAt) = (path, flow, path.Prober.Now);
        Prober.Ledger.Tidy(StartedAt);
    }

    public PathContext Path { get; }

    public Prober Prober => Path.Prober;

    public TimeSpan StartedAt { get; }

    /// <summary>The flow to start a search on.</summary>
    public int Flow { get; set; }

    public List<Round> Rounds { get; } = [];

    public Pacer Pacer => _pacer ??= new Pacer(Rounds);

    public TimeSpan? Gap => _pacer?.Gap;

    public LossTally Loss => Gap is null ? Prober.Loss : Ledger.PacedLoss(Pacer.PacedRounds, Prober.Overdue);

    /// <summary>RFC 8899's MAX_PROBES on a path that loses nothing else, and as many as it takes on one that does.</summary>
    public int MaxProbes => Loss is { Seen: true } loss ? Math.Max(Rfc8899.MaxProbes, loss.TriesFor(1e-8)) : Rfc8899.MaxProbes;

    /// <summary>Runs the work, and returns null unless it was interrupted.</summary>
    public Procedure<Interruption?> Attempt(Func<Procedure> work)
    {
        var ending = _ending = new Procedure<Interruption?>();
        _ = Finish();
        return ending;

        async Procedure Finish()
        {
            await work();
            _pacer?.ExcuseLimit();
            ending.Complete(null);
        }
    }

    /// <summary>Ends the attempt. The caller is never resumed, so a strategy needs no code for this.</summary>
    public Procedure Interrupt(Interruption why)
    {
        _ending.Complete(why);
        return new Procedure();
    }

    public Round Send(Round round)
    {
        Rounds.Add(round);
        Prober.Send(round);
        return round;
    }

    /// <summary>Sends one round when its turn comes, and waits for its end.</summary>
    public async Procedure<Round> Play(Round round, TimeSpan? timer = null)
    {
        if (Rounds.Count > MostRounds)
        {
            await Interrupt(Interruption.PathChanged);
        }

        await WaitForTurn(round.Size, round.Ttl);
        Send(round);
        await Prober.WaitUntil(() => Prober.EndOf(round, timer ?? Prober.RoundTrip.Timer));
        return round;
    }

    public Procedure WaitForTurn(int size, int? ttl = null)
    {
        if (Rounds is not [.., { SentAt: { } last } previous])
        {
            return Procedure.Done;
        }

        // A round that a router answered took nothing from the target's rate limit.
        var turn = Time.Max(
            last + (previous.Size == size && previous.Ttl == ttl ? RetryGap : TimeSpan.Zero),
            (Gap is null ? null : Rounds.FindLast(round => !round.StoppedAtRouter)?.SentAt + Gap) ?? last);
        return Prober.WaitUntil(() => turn);
    }

    /// <summary>Plays rounds until one says something about the size.</summary>
    public async Procedure<Round> PlayUntilConclusive(Func<Round> next)
    {
        for (var inARow = 1; ; inARow++)
        {
            var round = await Play(next());
            if (round.Outcome != Outcome.NoAnswer)
            {
                return round;
            }

            if (!round.Void)
            {
                Pacer.OnSilence(Prober.Now);
            }

            if (++_silences >= (Gap is null && Loss.Rate > 0.55 ? MostSilencesInHeavyLoss : MostSilences))
            {
                await Interrupt(Interruption.TooMuchLoss);
            }

            if (inARow % 2 == 0 && !await Connectivity.Confirm(this, round.Lane.Flow))
            {
                Path.DeadFlows.Add(round.Lane.Flow);
                await Interrupt(Interruption.FlowDied);
            }
        }
    }
}
