using PmtuFleet.Discovery.Strategies;

namespace PmtuFleet.Discovery.Tests;

internal static class Scenario
{
    public static PathOptions Once => Simulation.Icmp;

    public static PathOptions OnceOverIpv6 => new(IpVersion.V6, new ProtocolTraits(88));

    public static PathOptions Repeatedly => Once with { Interval = Seconds(10) };

    public static TimeSpan Seconds(double seconds) => TimeSpan.FromSeconds(seconds);

    public static TimeSpan Ms(double milliseconds) => TimeSpan.FromMilliseconds(milliseconds);

    public static PathOptions By(this PathOptions options, string strategy) =>
        options with
        {
            Strategy = SearchStrategy.Named(strategy),
        };

    public static SimulatedPath Through(SimulatedLink link) => SimulatedPath.With(link);

    public static PathResult Measure(SimulatedLink link, PathOptions options = null, int interfaceMtu = 1500) =>
        Measure(Through(link), options, interfaceMtu);

    public static PathResult Measure(SimulatedPath path, PathOptions options = null, int interfaceMtu = 1500, int seed = 1) =>
        new Simulation(path, options, seed, interfaceMtu).NextResult();

    /// <summary>A watch that has given its first result.</summary>
    public static Simulation Settled(SimulatedPath path, PathOptions options = null, int interfaceMtu = 1500, int seed = 1)
    {
        var simulation = new Simulation(path, options ?? Repeatedly, seed, interfaceMtu);
        simulation.NextResult();
        simulation.States.Clear();
        return simulation;
    }

    public static int[] Sizes(this PathResult result, params Stage[] stages) =>
        [.. result.Trace.Where(probe => stages.Contains(probe.Stage)).Select(probe => probe.Size)];

    public static string[] Codes(this PathResult result) => [.. result.Findings.Select(finding => finding.Code)];

    public static (int?, Verdict) Summary(this PathResult result) => (result.PathMtu, result.Verdict);

    public static int[] Steps(int first, int last, int step) =>
        [.. Enumerable.Range(0, ((last - first) / step) + 1).Select(i => first + (i * step))];
}
