namespace PmtuFleet.Discovery.Tests.Diagnosis;

public class VerdictTests
{
    [Theory]
    [InlineData(1400, Verdict.Signalled, null)]
    [InlineData(0, Verdict.Signalled, "ptbWithoutSize")]
    [InlineData(1280, Verdict.Signalled, "ptbTooSmall")]
    [InlineData(1401, Verdict.BlackHole, "ptbTooLarge")]
    [InlineData(1480, Verdict.BlackHole, "ptbTooLarge")]
    [InlineData(null, Verdict.BlackHole, "ptbMissing")]
    public void The_claimed_size_stands_beside_the_measured_one(int? claim, Verdict verdict, string? finding)
    {
        var result = Measure(new SimulatedLink(1400) { Ptb = _ => claim });

        Assert.Equal((1400, verdict, claim), (result.PathMtu, result.Verdict, result.ClaimedMtu));
        Assert.Equal(finding, result.Codes().SingleOrDefault());
    }

    [Fact]
    public void A_ptb_for_a_packet_that_arrives_changes_nothing()
    {
        var result = Measure(Signalling(1400) with { Forwards = true });

        Assert.Equal((1500, Verdict.Clear), result.Summary());
        Assert.Equal(["ptbFalse"], result.Codes());
    }

    [Fact]
    public void An_answer_to_no_probe_of_ours_is_ignored()
    {
        var simulation = Settled(new SimulatedPath());
        for (var id = 4; id <= ushort.MaxValue; id++)
        {
            simulation.Engine.OnAnswer(
                new Answer((ushort)id, AnswerKind.TooBig, SimulatedPath.Router(1), 1300),
                PeerTraits.None,
                simulation.Now);
        }

        simulation.RunFor(Seconds(60));
        Assert.Single(simulation.Results);
        Assert.Empty(simulation.States);
    }

    [Fact]
    public void A_stale_ptb_for_a_probe_that_was_delivered_starts_no_search()
    {
        var simulation = Settled(new SimulatedPath());
        simulation.Engine.OnAnswer(
            new Answer(2, AnswerKind.TooBig, SimulatedPath.Router(1), 1300),
            PeerTraits.None,
            simulation.Now);
        simulation.RunFor(Seconds(60));

        Assert.Empty(simulation.States);
    }

    [Fact]
    public void A_router_that_limits_its_ptbs_is_no_black_hole() =>
        Assert.Equal((1400, Verdict.Signalled), Measure(Signalling(1400) with { IcmpLimit = new(1, 1) }).Summary());

    [Fact]
    public void The_narrowest_link_decides_the_verdict() => Assert.Equal(
        (1420, Verdict.BlackHole), Measure(new SimulatedPath { Links = [new(), Signalling(1480), BlackHole(1420)] }).Summary());

    [Fact]
    public void A_device_that_fragments_is_exposed()
    {
        var result = Measure(new SimulatedLink(1400) { Fragments = true });

        Assert.Equal((1400, Verdict.Fragmented), result.Summary());
        Assert.Equal(["dontFragmentIgnored"], result.Codes());
    }

    [Fact]
    public void A_target_that_never_answers_has_no_size()
    {
        var result = Measure(new SimulatedPath { DeadFlows = _ => true });

        Assert.Equal((null, Verdict.Unreachable), result.Summary());
        Assert.Equal(0, result.LargeProbesSent);
    }

    [Theory]
    [InlineData(1460, "mssTooLarge")]
    [InlineData(1360, null)]
    public void An_mss_is_compared_with_the_path(int mss, string? finding)
    {
        var path = Through(Signalling(1400));
        path.Peer = new() { Mss = mss };

        Assert.Equal(finding, Measure(path).Codes().SingleOrDefault());
    }

    [Theory]
    [InlineData(1500, 1492, "PPPoE")]
    [InlineData(9000, 8950, "VXLAN")]
    [InlineData(9001, 1420, "WireGuard")]
    [InlineData(9001, 8500, "AWS Transit Gateway")]
    [InlineData(1500, 1460, "IPv4 in IPv6, or a Google Cloud network")]
    [InlineData(1500, 1437, null)]
    public void A_common_size_names_its_likely_cause(int interfaceMtu, int size, string? cause) =>
        Assert.Equal(cause, Measure(BlackHole(size), interfaceMtu: interfaceMtu).LikelyCause);
}
