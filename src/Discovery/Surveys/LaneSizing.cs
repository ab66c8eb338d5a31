using PmtuFleet.Discovery.Diagnosis;
using PmtuFleet.Discovery.Rounds;
using PmtuFleet.Discovery.Strategies;

namespace PmtuFleet.Discovery.Surveys;

/// <summary>Sizes one lane: the strategy proposes, the proof decides, and the hop walk says where.</summary>
internal static class LaneSizing
{
    /// <summary><paramref name="raising"/> means that the search already holds a confirmation of the old size.</summary>
    public static async Procedure<Limit> Run(Search search, bool raising = false)
    {
        var path = search.Path;
        var strategy = search.Lane.Reverse ? SearchStrategy.Default : path.Options.Strategy;
        HopWalk? walk = null;
        for (var settled = false; !settled; raising = false)
        {
            (search.Stage, search.Unsized, walk) = (Stage.Search, false, null);
            await (raising ? strategy.Raise(search) : strategy.Find(search));
            var size = search.Low;
            if (size == search.Top)
            {
                break;
            }

            if (strategy.NextSizeUp(search) is { } oversized)
            {
                settled = await Proof.Holds(search, oversized, Locate);
            }
            else
            {
                await Locate();
                await search.WaitForLateAnswers();
                settled = search.Low == size;
            }
        }

        return Verdicts.LimitOf(search) with { Location = walk?.Location };

        Procedure Locate()
        {
            // Only forward packets can be limited by TTL, and fragments say nothing of where they were cut.
            if (search.Lane.Reverse
                || search.High is not { } high
                || search.Rounds.Any(round => round.Outcome == Outcome.Fragmented))
            {
                return Procedure.Done;
            }

            walk = new HopWalk(search, high);
            return walk.Run();
        }
    }
}
