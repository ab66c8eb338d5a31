namespace PmtuFleet.Discovery.Tests.Diagnosis;

public class LocatorTests
{
    private static readonly SimulatedLink Silent = new() { Silent = true };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_bottleneck_is_the_last_router_that_an_oversized_packet_reaches(bool ptbs)
    {
        for (var hop = 1; hop <= 12; hop++)
        {
            var path = new SimulatedPath { Links = [.. Enumerable.Repeat(new SimulatedLink(), 12)] };
            path.Links[hop - 1] = ptbs ? Signalling(1400) : BlackHole(1400);
            var at = Measure(path).Location;

            Assert.Equal((hop, SimulatedPath.Router(hop), hop + 1), (at.Hop, at.Address, at.NextHop));
            Assert.Equal(hop < 12 ? SimulatedPath.Router(hop + 1) : null, at.NextAddress);
            Assert.Equal((13, hop == 12), (at.Hops.Count, at.NextIsTarget));
        }
    }

    [Fact]
    public void Each_hop_shows_the_size_that_reached_it() =>
        Assert.Equal(
            [1500, 1500, 1480, 1420],
            Measure(new SimulatedPath { Links = [new(), Signalling(1480), BlackHole(1420)] })
                .Location.Hops.Select(hop => hop.Passed));

    [Fact]
    public void Silent_routers_widen_the_answer_to_a_range()
    {
        var result = Measure(
            new SimulatedPath { Links = [new(), Silent, BlackHole(1400) with { Silent = true }, Silent, new()] });

        Assert.Equal((1, 5), (result.Location.Hop, result.Location.NextHop));
        Assert.Contains("silentRouters", result.Codes());
    }

    [Fact]
    public void A_silent_router_before_the_bottleneck_costs_nothing_but_its_name()
    {
        var at = Measure(new SimulatedPath { Links = [Silent, BlackHole(1400), new()] }).Location;

        Assert.Equal((2, 3, null), (at.Hop, at.NextHop, at.Hops[0].Address));
    }

    [Fact]
    public void A_ptb_places_a_router_that_is_otherwise_silent()
    {
        var at = Measure(Signalling(1400) with { Silent = true }).Location;

        Assert.Equal((2, SimulatedPath.Router(2)), (at.Hop, at.Address));
    }

    [Fact]
    public void With_every_router_silent_no_place_is_named() =>
        Assert.Null(Measure(new SimulatedPath { Links = [Silent, BlackHole(1400) with { Silent = true }, Silent] }).Location);

    [Fact]
    public void Routers_that_limit_their_answers_are_waited_for()
    {
        var at = Measure(new SimulatedPath { Links = [new(), BlackHole(1400), new() { IcmpLimit = new(2, 1) }] }).Location;

        Assert.Equal((2, 3), (at.Hop, at.NextHop));
    }

    [Fact]
    public void Routers_that_have_spent_their_allowance_are_asked_again()
    {
        var (second, third) = (new TokenBucket(1, 1), new TokenBucket(1, 1));
        Assert.True(second.TryTake(default) && third.TryTake(default));
        var path = new SimulatedPath
        {
            Links = [new(), BlackHole(1400) with { IcmpLimit = second }, new() { IcmpLimit = third }],
        };
        var at = Measure(path).Location;

        Assert.Equal((2, 3), (at.Hop, at.NextHop));
    }

    [Fact]
    public void A_drop_waits_only_once_for_busy_routers()
    {
        var simulation = Settled(new SimulatedPath(), Once with { Interval = Seconds(1) });
        simulation.Path.Links[1] = BlackHole(1400);
        simulation.Path.Links[2] = new() { IcmpLimit = new(1, 1) };

        Assert.Equal(2, simulation.NextResult().Location.Hop);
        Assert.InRange(simulation.Now, Seconds(2), Seconds(3));
    }

    [Fact]
    public void An_echo_says_so_when_the_loss_may_be_on_the_way_back()
    {
        var echo = new PeerTraits { EchoesSize = true };
        var forward = Through(BlackHole(1400));
        forward.Peer = echo;

        Assert.Contains("maybeReturnPath", Measure(new SimulatedPath { Peer = echo, ReturnMtu = 1400 }).Codes());
        Assert.DoesNotContain("maybeReturnPath", Measure(forward).Codes());
    }
}
