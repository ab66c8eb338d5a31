namespace PmtuFleet.Discovery.Tests.Strategies;

/// <summary>The nine example sequences of Red Hat's article, in its own sizes: above the IP header.</summary>
public class LinuxSctpTests
{
    /// <summary>The examples send 1512 bytes and more, so the client's interface is wider than the router's.</summary>
    private const int ClientMtu = 9000;

    /// <summary>The article has 1356 and 1388, which steps of 32 from 1200 cannot reach.</summary>
    private static readonly int[] Basic =
        [.. Steps(1200, 1360, 32), 1392, 1392, 1392, 1360, .. Steps(1364, 1380, 4), 1384, 1384, 1384, 1380];

    private static readonly PathOptions Sctp = Repeatedly.By("linux-sctp") with { RaiseAfter = Seconds(300) };

    [Fact]
    public void Example_1_the_basic_sequence_and_its_raise_timer()
    {
        var simulation = new Simulation(Through(BlackHole(1400)), Sctp, interfaceMtu: ClientMtu);

        Assert.Equal(Basic, Payloads(simulation.NextResult()));
        Assert.Equal([EngineState.Base, EngineState.Searching, EngineState.SearchComplete], simulation.States);
        var raise = simulation.NextResult();
        Assert.Equal([1380, 1384, 1384, 1384, 1380], Payloads(raise));
        Assert.Equal((1400, 4), (raise.PathMtu, raise.Precision));
        Assert.InRange(simulation.Now, Seconds(300), Seconds(312));
    }

    [Fact]
    public void Example_2_a_wider_link_is_found_on_the_raise_timer()
    {
        var simulation = After(BlackHole(1400), BlackHole(1500));

        Assert.Equal(
            [1380, 1384, 1416, 1448, 1480, 1512, 1512, 1512, 1480, 1484, 1484, 1484, 1480],
            Payloads(simulation.NextResult()));
        Assert.Equal([EngineState.Searching, EngineState.SearchComplete], simulation.States);
    }

    [Fact]
    public void Example_3_a_narrower_link_sends_it_back_to_base()
    {
        var simulation = After(BlackHole(1500), BlackHole(1400));

        Assert.Equal([1480, 1480, 1480, .. Basic], Payloads(simulation.NextResult()));
        Assert.Equal([EngineState.Base, EngineState.Searching, EngineState.SearchComplete], simulation.States);
    }

    [Fact]
    public void Example_4_a_link_under_base_is_the_error_state_with_no_size()
    {
        var simulation = After(BlackHole(1400), BlackHole(1000));
        var result = simulation.NextResult();
        List<int> later = [];
        simulation.OnSent = probe => later.AddRange(probe.ControlFollows ? [probe.Size - 20] : []);
        simulation.RunFor(Seconds(20));

        Assert.Equal([1380, 1380, 1380, 1200, 1200, 1200], Payloads(result));
        Assert.Equal((null, Verdict.BlackHole), result.Summary());
        Assert.Equal([EngineState.Base, EngineState.Error], simulation.States);
        Assert.Equal([1200, 1200, 1200, 1200, 1200, 1200], later);
    }

    [Fact]
    public void Example_5_it_leaves_the_error_state_by_confirming_base_twice()
    {
        var simulation = After(BlackHole(1000), BlackHole(1400));

        Assert.Equal([1200, .. Basic], Payloads(simulation.NextResult()));
        Assert.Equal([EngineState.Base, EngineState.Searching, EngineState.SearchComplete], simulation.States);
    }

    [Fact]
    public void Example_6_a_new_interface_mtu_sends_it_back_to_base()
    {
        var simulation = After(BlackHole(1400), BlackHole(1400));
        simulation.Engine.OnInterfaceMtu(1500, simulation.Now);

        Assert.Equal(Basic, Payloads(simulation.NextResult()));
        Assert.Equal(EngineState.Base, simulation.States[0]);
    }

    [Fact]
    public void Example_7_a_ptb_is_rounded_down_and_tried_next() => Assert.Equal(
        [1380, 1384, 1416, 1408, 1440, 1440, 1440, 1408, 1412, 1412, 1412, 1408],
        Payloads(After(BlackHole(1400), Signalling(1430)).NextResult()));

    [Fact]
    public void Example_8_a_ptb_under_the_size_sends_it_back_to_base_at_once() => Assert.Equal(
        [1408, .. Steps(1200, 1392, 32), 1380, 1412, 1412, 1412, 1380, 1384, 1384, 1384, 1380],
        Payloads(After(Signalling(1430), Signalling(1400)).NextResult()));

    [Fact]
    public void Example_9_a_sign_of_trouble_has_the_size_confirmed_at_once()
    {
        var simulation = After(BlackHole(1400), BlackHole(1300));
        var asked = simulation.Now;
        simulation.Engine.SearchNow(asked);

        Assert.Equal(
            [1380, 1380, 1380, 1200, 1232, 1264, 1296, 1296, 1296, 1264, .. Steps(1268, 1280, 4), 1284, 1284, 1284, 1280],
            Payloads(simulation.NextResult()));
        Assert.InRange(simulation.Now - asked, Seconds(0), Seconds(1));
    }

    private static Simulation After(SimulatedLink before, SimulatedLink after)
    {
        var simulation = Settled(Through(before), Sctp, ClientMtu);
        simulation.Path.Links[1] = after;
        return simulation;
    }

    private static int[] Payloads(PathResult result) =>
        [.. result.Sizes(Stage.Confirm, Stage.Search, Stage.Prove).Select(size => size - 20)];
}
