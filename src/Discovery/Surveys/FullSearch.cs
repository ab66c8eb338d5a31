using PmtuFleet.Discovery.Rounds;

namespace PmtuFleet.Discovery.Surveys;

/// <summary>What a full search established, before it is put into words.</summary>
internal sealed record Evidence(Limit Forward, Limit? Reverse, LossCheck? LossCheck);

/// <summary>The steps of a full search, in order: forward size, other flows, return size, and the optional loss check.</summary>
internal static class FullSearch
{
    /// <summary>RFC 1191's last plateau above the minimum. A silent limit under it is a filter's rule about padding.</summary>
    private const int NarrowestRealLink = 296;

    /// <summary>Starts from nothing. The old size is tried early unless it has just failed.</summary>
    public static async Procedure<Evidence> FromBase(Survey survey, bool oldSizeFailed)
    {
        var path = survey.Path;
        if (survey.Rounds is not [.., { Outcome: not Outcome.NoAnswer }])
        {
            await Connectivity.Confirm(survey, survey.Flow);
        }

        path.Enter(EngineState.Base);
        var search = new Search(survey, new Lane(survey.Flow), path.Top) { Known = oldSizeFailed ? null : path.SettledMtu };
        return await Complete(survey, await LaneSizing.Run(search));
    }

    /// <summary>Looks above a size that <paramref name="confirmed"/> has just delivered.</summary>
    public static async Procedure<Evidence> Upward(Search confirmed)
    {
        if (confirmed.Path.State == EngineState.SearchComplete)
        {
            confirmed.Path.Enter(EngineState.Searching);
        }

        return await Complete(confirmed.Survey, await LaneSizing.Run(confirmed, raising: true));
    }

    /// <summary>The largest answer that the target can send and this host can receive.</summary>
    public static int? ReverseTop(PathContext path) =>
        path.Peer.LargestReply is { } largest ? Math.Clamp(path.Align(largest), path.Floor, path.Top) : null;

    private static async Procedure<Evidence> Complete(Survey survey, Limit forward)
    {
        var path = survey.Path;
        if (forward is { Size: < NarrowestRealLink, Verdict: Verdict.BlackHole }
            && path.Options.Protocol.PaddingRefused is not null)
        {
            return new Evidence(forward with { Size = null, Verdict = Verdict.Inconclusive }, null, null);
        }

        forward = await AcrossFlows(survey, forward, path.Top);
        Limit? reverse = null;
        if (ReverseTop(path) is { } top)
        {
            var search = new Search(survey, new Lane(forward.Lane.Flow, Reverse: true), top) { Known = path.Reverse?.Size };
            reverse = await AcrossFlows(survey, await LaneSizing.Run(search), top);
        }

        return new Evidence(
            forward,
            reverse,
            path.Options.VerifyLoss && forward.Size is { } size ? await LossCheck.Run(survey, forward.Lane, size) : null);
    }

    private static async Procedure<Limit> AcrossFlows(Survey survey, Limit first, int top) =>
        survey.Path.Options.Flows > 1 && first.Size is not null
            ? await new FlowSweep(survey, first.Lane.Reverse, top).Run(first)
            : first;
}
