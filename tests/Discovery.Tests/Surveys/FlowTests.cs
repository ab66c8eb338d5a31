namespace PmtuFleet.Discovery.Tests.Surveys;

public class FlowTests
{
    private static readonly PathOptions AllFlows = Once with { Flows = 32 };
    private static readonly PeerTraits Reflector = new() { LargestReply = 1500 };

    [Fact]
    public void The_smallest_size_is_the_path_mtu_and_its_flows_are_counted()
    {
        var result = Measure(BlackHole(1400) with { Flows = flow => flow % 4 == 3 }, AllFlows);

        Assert.Equal((1400, Verdict.BlackHole, 2), (result.PathMtu, result.Verdict, result.Location.Hop));
        Assert.Equal((8, 32), (result.FlowsAffected, result.FlowsChecked));
        Assert.Contains("flowsDiffer", result.Codes());
    }

    [Fact]
    public void Of_two_bad_members_the_narrower_is_reported()
    {
        var result = Measure(
            new SimulatedPath
            {
                Links =
                [
                    BlackHole(1450) with
                    {
                        Flows = flow => flow % 2 == 0,
                    },
                    BlackHole(1300) with
                    {
                        Flows = flow => flow == 30,
                    },
                    new(),
                ],
            },
            AllFlows);

        Assert.Equal((1300, 1, 2), (result.PathMtu, result.FlowsAffected, result.Location.Hop));
    }

    [Fact]
    public void One_bad_member_in_four_is_caught_999_times_in_1000()
    {
        var caught = Enumerable.Range(0, 3000).Count(seed =>
        {
            var random = new Random(seed);
            var bad = Enumerable.Range(0, 32).Select(_ => random.Next(4) == 0).ToArray();
            return Measure(BlackHole(1400) with { Flows = flow => bad[flow] }, AllFlows).PathMtu == 1400;
        });

        Assert.InRange(caught, 2997, 3000);
    }

    [Fact]
    public void A_limit_on_every_flow_is_no_ecmp_finding()
    {
        var result = Measure(BlackHole(1400), AllFlows);

        Assert.Equal((32, 32), (result.FlowsAffected, result.FlowsChecked));
        Assert.Equal(["ptbMissing"], result.Codes());
    }

    [Fact]
    public void Loss_does_not_pass_for_a_bad_flow() =>
        Assert.All(Enumerable.Range(0, 300), seed =>
            Assert.Equal(
                (1500, Verdict.Clear),
                Measure(new SimulatedPath().Losing(() => LossModels.Independent(0.1)), AllFlows, seed: seed).Summary()));

    [Fact]
    public void Dead_flows_are_a_finding_and_no_outage()
    {
        var simulation = Settled(new SimulatedPath { DeadFlows = flow => flow % 4 == 0 }, Repeatedly with { Flows = 32 });
        simulation.RunFor(Seconds(1000));

        Assert.All(simulation.Results, entry => Assert.Equal((1500, Verdict.Clear), entry.Result.Summary()));
        Assert.Contains("flowsUnanswered", simulation.Results[0].Result.Codes());
        Assert.DoesNotContain(EngineState.Base, simulation.States);
    }

    [Fact]
    public void A_watch_rotates_flows_within_its_budget_and_then_stays_on_a_bad_one()
    {
        var simulation = Settled(new SimulatedPath(), Repeatedly with { Flows = 4 });
        List<int> flows = [];
        simulation.OnSent = probe => flows.Add(probe.Flow);
        simulation.RunFor(Seconds(320));
        Assert.Equal((64, 32), (flows.Count, flows.Distinct().Count()));

        simulation.Path.Links[1] = BlackHole(1400) with { Flows = flow => flow == 17 };
        simulation.RunFor(Seconds(7200));
        Assert.All(simulation.Results.Skip(1), entry => Assert.Equal(1400, entry.Result.PathMtu));
        Assert.True(simulation.Results.Count > 10);

        simulation.Path.Links[1] = new();
        Assert.Equal(1500, simulation.NextResult().PathMtu);
    }

    [Theory]
    [InlineData(1500, 1400, Verdict.Clear, true)]
    [InlineData(1400, 1500, Verdict.BlackHole, false)]
    [InlineData(1437, 1001, Verdict.BlackHole, true)]
    public void Each_direction_is_sized_apart_and_the_verdict_is_the_forward_one(
        int forward,
        int back,
        Verdict verdict,
        bool finding)
    {
        var path = Through(BlackHole(forward));
        (path.Peer, path.ReturnMtu) = (Reflector, back);
        var result = Measure(path);

        Assert.Equal((forward, back, verdict), (result.PathMtu, result.ReverseMtu, result.Verdict));
        Assert.Equal(finding, result.Codes().Contains("narrowerReturnPath"));
    }

    [Fact]
    public void One_probe_confirms_both_directions_and_notices_either_change()
    {
        var simulation = Settled(new SimulatedPath { Peer = Reflector });
        var before = simulation.PacketsSent;
        simulation.RunFor(Seconds(100));
        Assert.Equal(20, simulation.PacketsSent - before);

        simulation.Path.ReturnMtu = 1400;
        Assert.Equal(1400, simulation.NextResult().ReverseMtu);
        simulation.Path.ReturnMtu = 1500;
        Assert.Equal(1500, simulation.NextResult().ReverseMtu);
        Assert.InRange(simulation.Now, Seconds(100), Seconds(125));
    }
}
