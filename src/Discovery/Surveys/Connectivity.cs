using PmtuFleet.Discovery.Rounds;

namespace PmtuFleet.Discovery.Surveys;

/// <summary>Tells an unreachable target from a lossy one, with small probes only.</summary>
internal static class Connectivity
{
    /// <summary>
    /// Over three probe timers, and enough to outlast a burst. At 10% loss each way, three would all be lost once in 150.
    /// </summary>
    private const int Tries = 24;

    /// <summary>The first few leave a long round trip time to answer.</summary>
    private const int SlowTries = 4;

    /// <summary>After this many, other flows get a turn: one dead member of a group is not an outage.</summary>
    private const int TriesOnOwnFlow = 12;

    /// <summary>
    /// Interrupts the survey if the target is unreachable. Returns false if only another flow answers, and moves
    /// <see cref="Survey.Flow"/> to it.
    /// </summary>
    public static async Procedure<bool> Confirm(Survey survey, int flow)
    {
        var (path, prober) = (survey.Path, survey.Prober);
        var tries = prober.Loss.Seen ? 2 * Tries : Tries;
        List<Round> sent = [];
        while (sent.Count < tries)
        {
            var shift = path.Options.Flows > 1 ? Math.Max(0, sent.Count + 1 - TriesOnOwnFlow) : 0;
            var lane = new Lane((flow + shift) % PathOptions.MaxFlows);

            // A run of losses here is one burst, and counts as one.
            var round = survey.Send(new Round(Stage.Connect, lane, path.Floor) { Excused = sent.Count > 0 });
            sent.Add(round);
            var wait = prober.RoundTrip.Timer / (sent.Count <= SlowTries ? SlowTries : sent.Count < tries ? 10 : 1);
            await prober.WaitUntil(() => sent.Exists(each => each.Delivered) ? prober.Now : prober.EndOf(round, wait));
            if (sent.Find(each => each.Delivered) is { } answered)
            {
                survey.Flow = answered.Lane.Flow;
                return answered.Lane.Flow == flow;
            }
        }

        survey.Rounds.ForEach(round => round.Excused |= round.Outcome == Outcome.NoAnswer);
        await survey.Interrupt(sent.Exists(round => round.Void) ? Interruption.TooMuchLoss : Interruption.Unreachable);
        return false;
    }

    /// <summary>One small probe, for a target that is known to be down.</summary>
    public static async Procedure<bool> Poll(Survey survey) =>
        (await survey.Play(new Round(Stage.Connect, new Lane(survey.Flow), survey.Path.Floor) { Excused = true })).Delivered;
}
