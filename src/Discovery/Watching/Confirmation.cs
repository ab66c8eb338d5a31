using PmtuFleet.Discovery.Diagnosis;
using PmtuFleet.Discovery.Rounds;
using PmtuFleet.Discovery.Surveys;

namespace PmtuFleet.Discovery.Watching;

/// <summary>The cheap checks on a settled path. They never change a result: they only call for a search.</summary>
internal static class Confirmation
{
    public static async Procedure<bool> StillReturns(Survey survey) =>
        survey.Path.Reverse?.Size is not { } size
        || await StillPasses(new Search(survey, new Lane(survey.Flow, Reverse: true), size), size);

    /// <summary>Confirms both directions with one probe and one control. False proves nothing.</summary>
    public static async Procedure<bool> BothWays(Survey survey, int size, int replySize) =>
        (await survey.Play(new Round(Stage.Confirm, new Lane(survey.Flow), size) { ReplySize = replySize })).Outcome
        == Outcome.Acknowledged;

    /// <summary>A PTB under the settled size ends the tries at once (RFC 8899, section 4.6.2).</summary>
    public static Procedure<bool> StillPasses(Search search, int size)
    {
        search.Stage = Stage.Confirm;
        return search.Delivers(size, _ => true);
    }

    /// <summary>Whether the smallest oversized packet still fails, and in the same way.</summary>
    public static async Procedure<bool> StillFails(Survey survey, Limit? limit)
    {
        if (limit?.Oversized is not { } oversized)
        {
            return true;
        }

        var search = new Search(survey, limit.Lane, oversized) { Stage = Stage.Confirm };
        if (limit.Size is null)
        {
            await search.Delivers(oversized, _ => true);
        }
        else
        {
            await search.Try(oversized);
            await search.WaitForLateAnswers();
        }

        var now = Verdicts.LimitOf(search);
        return now.Verdict == limit.Verdict && now.Ptb?.Size == limit.Ptb?.Size && Equals(now.Ptb?.From, limit.Ptb?.From);
    }
}
