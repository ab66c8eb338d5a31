using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Agent.Probe;

/// <summary>The table of <c>--trace</c>. It is printed at the end, because a late answer can still change an outcome.</summary>
internal static class TraceText
{
    public static string Of(Measurement result) =>
        string.Join('\n', [$"{"ms",8}  {"size",5}  {"ttl",3}  {"flow",4}  outcome", .. (result.Trace ?? []).Select(Row), "", ""]);

    private static string Row(ProbeRecord probe) =>
        $"{probe.AtMs,8:0.0}  {probe.Size,5}  {probe.Ttl,3}  {probe.Flow,4}  "
        + $"{(probe.Reverse ? "on the way back: " : "")}{Outcome(probe)}"
        + (probe.RttMs is { } rtt ? $" ({rtt:0.0} ms)" : "");

    private static string Outcome(ProbeRecord probe) => probe.Outcome switch
    {
        ProbeOutcome.Acknowledged => "arrived",
        ProbeOutcome.Lost => probe.From is null ? "lost, control arrived" : $"lost, control reached {probe.From}",
        ProbeOutcome.TooBig => $"too big for {probe.From}, which claims {probe.ClaimedMtu}",
        ProbeOutcome.Fragmented => "arrived in pieces",
        ProbeOutcome.Expired => $"reached {probe.From}",
        _ => probe.From is null ? "no answer" : $"rejected by {probe.From}",
    };
}
