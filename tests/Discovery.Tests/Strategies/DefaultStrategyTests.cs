namespace PmtuFleet.Discovery.Tests.Strategies;

public class DefaultStrategyTests
{
    [Fact]
    public void A_clear_path_takes_two_round_trips_and_one_large_probe()
    {
        var simulation = new Simulation(new SimulatedPath());
        var result = simulation.NextResult();

        Assert.Equal((1500, Verdict.Clear), result.Summary());
        Assert.Equal([68, 1500], result.Trace.Select(probe => probe.Size));
        Assert.Equal(Ms(40), result.Elapsed);
        Assert.Equal([EngineState.Base, EngineState.Searching, EngineState.SearchComplete], simulation.States);
    }

    [Fact]
    public void It_tries_the_top_and_then_the_size_that_a_ptb_names()
    {
        var result = Measure(Signalling(1437));

        Assert.Equal([1500, 1437, 1438], result.Sizes(Stage.Search));
        Assert.Equal([1437, 1438], result.Sizes(Stage.Prove));
    }

    [Fact]
    public void Without_a_ptb_it_tries_common_sizes_and_proves_both_sides_of_the_limit()
    {
        var result = Measure(BlackHole(1450));

        Assert.Equal([1500, 1430, 1460, 1450, 1454, 1451], result.Sizes(Stage.Search));
        Assert.Equal([1450, 1451, 1451], result.Sizes(Stage.Prove)[^3..]);
        Assert.Equal(("VXLAN", 1410, 1), (result.LikelyCause, result.TcpMss, result.Precision));
    }

    [Fact]
    public void Every_size_from_the_minimum_to_the_interface_is_found_to_the_byte()
    {
        for (var size = 68; size < 1500; size++)
        {
            Assert.Equal((size, Verdict.BlackHole), Measure(BlackHole(size)).Summary());
            Assert.Equal((size, Verdict.Signalled), Measure(Signalling(size)).Summary());
        }
    }

    [Theory]
    [InlineData(1219, EngineState.Error)]
    [InlineData(1220, EngineState.SearchComplete)]
    public void A_path_under_base_has_its_size_and_the_error_state(int size, EngineState state)
    {
        var simulation = new Simulation(Through(BlackHole(size)));

        Assert.Equal(size, simulation.NextResult().PathMtu);
        Assert.Equal(state, simulation.Engine.State);
    }

    [Fact]
    public void An_interface_under_base_is_no_error()
    {
        var simulation = new Simulation(new SimulatedPath(), interfaceMtu: 576);

        Assert.Equal((576, Verdict.Clear), simulation.NextResult().Summary());
        Assert.Equal(EngineState.SearchComplete, simulation.Engine.State);
    }

    [Fact]
    public void An_ipv6_path_that_breaks_the_minimum_is_sized_and_called_out()
    {
        var result = Measure(Signalling(1000), OnceOverIpv6);

        Assert.Equal((1000, Verdict.BlackHole), result.Summary());
        Assert.Equal(["ptbBelowMinimum", "belowIpv6Minimum"], result.Codes());
    }

    [Fact]
    public void A_known_size_is_tried_early_and_never_trusted()
    {
        var options = Once with { KnownMtu = 1333 };

        Assert.Equal([1500, 1333, 1334], Measure(BlackHole(1333), options).Sizes(Stage.Search));
        Assert.Equal(1332, Measure(BlackHole(1332), options).PathMtu);
        Assert.Equal(1334, Measure(BlackHole(1334), options).PathMtu);
    }

    [Fact]
    public void An_operators_table_replaces_the_common_sizes() =>
        Assert.Equal([1500, 1333, 1334], Measure(BlackHole(1333), Once with { Plateaus = [1333] }).Sizes(Stage.Search));

    [Fact]
    public void A_pinned_size_is_confirmed_and_nothing_larger_is_sent()
    {
        var result = Measure(new SimulatedPath(), Once with { PinnedMtu = 1400 });

        Assert.Equal([68, 1400], result.Trace.Select(probe => probe.Size));
        Assert.Equal(["pinned"], result.Codes());
        Assert.Equal((1380, Verdict.BlackHole), Measure(BlackHole(1380), Once with { PinnedMtu = 1400 }).Summary());
    }

    [Fact]
    public void A_protocol_with_coarse_sizes_says_how_precise_it_is()
    {
        var result = Measure(BlackHole(1437), Once with { Protocol = new(68) { SizeStep = 4 } }, 9001);

        Assert.Equal((1436, 4), (result.PathMtu, result.Precision));
        Assert.All(result.Trace, probe => Assert.Equal(0, probe.Size % 4));
    }

    [Fact]
    public void A_filter_on_all_padding_gives_a_finding_and_no_size()
    {
        var refusal = new Finding("refused", "", "");
        var result = Measure(BlackHole(68), Once with { Protocol = new(68) { PaddingRefused = refusal } });

        Assert.Equal((null, Verdict.Inconclusive), result.Summary());
        Assert.Equal([refusal], result.Findings);
    }
}
