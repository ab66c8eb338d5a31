using PmtuFleet.Discovery.Diagnosis;
using PmtuFleet.Discovery.Rounds;

namespace PmtuFleet.Discovery.Surveys;

/// <summary>
/// Follows oversized packets router by router, with a rising TTL on the flow that was measured. It starts at the top
/// size and steps down where that stops, which shows an earlier, wider bottleneck at the cost of one probe.
/// </summary>
internal sealed class HopWalk(Search search, int oversized)
{
    private const int MostHops = 40;
    private const int MostSilentHops = 5;

    /// <summary>The accepted chance that plain loss names the wrong hop.</summary>
    private const double Risk = 1e-3;

    /// <summary>Routers make ICMP on a slow path. An answer that comes later than this still counts in the end.</summary>
    private static readonly TimeSpan RouterDelay = TimeSpan.FromMilliseconds(100);

    private readonly List<Round> _rounds = [];
    private readonly Survey _survey = search.Survey;
    private readonly int _missesNeeded = Math.Max(2, search.Survey.Loss.TriesFor(search.Survey.Loss.Seen ? Risk / 100 : Risk));

    public Location? Location => Locator.Locate(_rounds, search.Low, oversized, _missesNeeded);

    private bool HasStopped => Locator.Stop(_rounds, oversized, _missesNeeded) is not null;

    private TimeSpan HopTimer => (_survey.Prober.RoundTrip.Overdue * 1.5) + RouterDelay;

    private int SilentHops => _rounds[^1].Ttl - (_rounds.FindLast(round => round.Outcome != Outcome.NoAnswer)?.Ttl ?? 0) ?? 0;

    private bool ReachedTarget => _rounds.Exists(Locator.ReachedTarget);

    public async Procedure Run()
    {
        var (ttl, size) = (0, search.Top);
        do
        {
            size = await Visit(++ttl, size);
        }
        while (!HasStopped && CanGoOn(ttl));

        // The hops beyond have passed the path MTU, and only their names are missing. Small probes may go together.
        while (CanGoOn(ttl))
        {
            await _survey.WaitForTurn(0);
            var batch = Enumerable.Range(ttl + 1, _survey.Gap is null ? 3 : 1).Select(next => _survey.Send(Add(next, search.Path.Floor))).ToList();
            await _survey.Prober.WaitUntil(() => batch
                .Take((batch.FindIndex(Locator.ReachedTarget) is >= 0 and var target ? target + 1 : batch.Count))
                .Max(round => _survey.Prober.EndOf(round, HopTimer)));
            ttl += batch.Count;
        }
    }

    private bool CanGoOn(int ttl) => ttl < MostHops && SilentHops < MostSilentHops && !ReachedTarget;

    /// <summary>Returns the size to carry on with.</summary>
    private async Procedure<int> Visit(int ttl, int size)
    {
        var answered = false;
        for (var silences = 0; silences < (_survey.Loss.Seen ? _missesNeeded : 2);)
        {
            // A router that answered and then fell silent is limiting its rate, and is worth the whole timer.
            var round = await _survey.Play(Add(ttl, size), answered ? null : HopTimer);
            answered |= round.Outcome != Outcome.NoAnswer;
            if (round.Outcome == Outcome.NoAnswer)
            {
                silences++;
            }
            else if (round.Missed && size > oversized)
            {
                size = search.ClaimOf(round) is { } claim ? Math.Max(search.Path.Align(claim), oversized) : oversized;
            }
            else if (!round.Missed || HasStopped)
            {
                break;
            }
        }

        return size;
    }

    private Round Add(int ttl, int size)
    {
        _rounds.Add(new Round(Stage.Locate, search.Lane, size) { Ttl = ttl });
        return _rounds[^1];
    }
}
