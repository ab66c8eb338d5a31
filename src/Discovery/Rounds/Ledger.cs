namespace PmtuFleet.Discovery.Rounds;

/// <summary>The recent rounds: gives them their ids, finds the one an answer belongs to, and tallies their loss.</summary>
internal sealed class Ledger(ProtocolTraits protocol)
{
    /// <summary>An answer later than this belongs to an earlier state of the path.</summary>
    private static readonly TimeSpan Horizon = TimeSpan.FromSeconds(5);

    private readonly List<Round> _rounds = [];
    private ushort _firstId;
    private LossTally _earlier;

    /// <summary>Returns the probe's id. Its control's is one more.</summary>
    public ushort Add(Round round)
    {
        _rounds.Add(round);
        return (ushort)(_firstId + (2 * (_rounds.Count - 1)));
    }

    public Round? Find(ushort id, out bool isControl)
    {
        var offset = (ushort)(id - _firstId);
        isControl = offset % 2 == 1;
        var round = offset / 2 < _rounds.Count ? _rounds[offset / 2] : null;
        return round is { SentAt: not null } && (round.HasControl || !isControl) ? round : null;
    }

    /// <summary>Returns whether any round sent from that time on still lacks an answer.</summary>
    public bool VoidUnanswered(TimeSpan sentFrom)
    {
        var any = false;
        foreach (var round in _rounds)
        {
            if (round.SentAt >= sentFrom && (round.Answer is null || round is { HasControl: true, ControlAnswer: null }))
            {
                any = round.Void = true;
            }
        }

        return any;
    }

    /// <summary>Loss so far. A packet sent after <paramref name="overdue"/> may still be answered.</summary>
    public LossTally Loss(TimeSpan overdue)
    {
        var tally = _earlier;
        foreach (var round in _rounds)
        {
            tally = Count(tally, round, overdue);
        }

        return tally;
    }

    /// <summary>Loss in these rounds alone, where a rate limit explains an ignored control.</summary>
    public static LossTally PacedLoss(IEnumerable<Round> rounds, TimeSpan overdue) =>
        rounds.Aggregate(default(LossTally), (tally, round) => Count(tally, round, overdue, mayIgnoreControl: true));

    /// <summary>Forgets rounds that can no longer be answered, and keeps their count.</summary>
    public void Tidy(TimeSpan now)
    {
        var old = 0;
        for (; old < _rounds.Count && !(_rounds[old].SentAt > now - Horizon); old++)
        {
            _earlier = Count(_earlier, _rounds[old], now).Fade();
        }

        _rounds.RemoveRange(0, old);
        _firstId += (ushort)(2 * old);
        if (_rounds.Capacity > 4 * Math.Max(_rounds.Count, 4))
        {
            _rounds.TrimExcess();
        }
    }

    private LossTally Count(LossTally tally, Round round, TimeSpan overdue) =>
        Count(tally, round, overdue, protocol.MayIgnoreControl);

    private static LossTally Count(LossTally tally, Round round, TimeSpan overdue, bool mayIgnoreControl)
    {
        // Routers and other flows are silent for reasons of their own.
        if (round.Excused || round.Void || round.SentAt is null || round.Stage is Stage.Locate or Stage.Flows)
        {
            return tally;
        }

        var settled = round.SentAt <= overdue;
        if (round.Delivered || (settled && round.TooBig is null && (round.Fits || !round.HasControl)))
        {
            tally = tally.Add(lost: !round.Delivered);
        }

        if (round.HasControl && !(round.Delivered && mayIgnoreControl) && (settled || round.ControlAnswer is not null))
        {
            tally = tally.Add(lost: round.ControlAnswer is null);
        }

        return tally;
    }
}
