namespace PmtuFleet.Discovery.Tests.Surveys;

public sealed class OverloadedHostTests
{
    [Fact]
    public void A_receive_buffer_that_keeps_dropping_large_answers_gives_no_size_and_no_loss()
    {
        var simulation = new Simulation(new SimulatedPath { LossOut = (_, _, size) => size > 1400 });
        ReportDrops(simulation, () => true);

        var result = simulation.NextResult();

        Assert.Equal((null, Verdict.Inconclusive), result.Summary());
        Assert.Equal(["localDrops"], result.Codes());
        Assert.Equal(0, result.Loss);
    }

    [Fact]
    public void An_overflow_at_any_moment_of_a_search_leaves_the_result_exact()
    {
        for (var ms = 0; ms < 700; ms += 7)
        {
            var simulation = new Simulation(Scenario.Through(new SimulatedLink { Mtu = 1400, Ptb = null }));
            simulation.After(Scenario.Ms(ms), () => simulation.Engine.OnAnswersDropped(simulation.Now));

            Assert.Equal((1400, Verdict.BlackHole), simulation.NextResult().Summary());
        }
    }

    [Fact]
    public void A_spell_of_overflow_is_no_drop()
    {
        var simulation = Scenario.Settled(new SimulatedPath());
        var end = simulation.Now + Scenario.Seconds(60);
        simulation.Path.LossOut = (_, now, size) => now < end && size > 1400;
        ReportDrops(simulation, () => simulation.Now < end);

        simulation.RunFor(Scenario.Seconds(300));

        Assert.All(simulation.Results, found => Assert.True(found.Result.PathMtu is null or 1500));
        Assert.Equal((1500, Verdict.Clear), simulation.Results[^1].Result.Summary());
    }

    [Fact]
    public void A_sender_that_is_held_up_adds_nothing_to_the_round_trip_and_loses_nothing()
    {
        var (engine, now) = (new PathEngine(Scenario.Once), TimeSpan.Zero);
        engine.OnInterfaceMtu(1500, now);
        for (var delay = Scenario.Seconds(5); engine.TryTakeProbe(now, out var probe); delay = TimeSpan.Zero)
        {
            engine.OnSent(probe, now += delay);
            Assert.True(engine.WakeAt > now);
            while (engine.TryTakeProbe(now, out _))
            {
            }

            engine.OnAnswer(new Answer(probe.Id, AnswerKind.Acknowledged), PeerTraits.None, now += Scenario.Ms(20));
        }

        Assert.Equal((EngineState.SearchComplete, Scenario.Ms(20), 0), (engine.State, engine.RoundTrip, engine.Loss));
    }

    private static void ReportDrops(Simulation simulation, Func<bool> overflowing) => simulation.OnSent = probe =>
    {
        if (probe.Size > 1400 && overflowing())
        {
            simulation.After(Scenario.Ms(19), () => simulation.Engine.OnAnswersDropped(simulation.Now));
        }
    };
}
