using CsCheck;
using PmtuFleet.Discovery.Strategies;
using PmtuFleet.Simulator.Studies;

namespace PmtuFleet.Discovery.Tests.Surveys;

public class HostilePathTests
{
    public static TheoryData<string> Conditions => [.. LossStudy.Conditions.Keys];

    public static TheoryData<string> Strategies => [.. SearchStrategy.All.Select(strategy => strategy.Name)];

    [Theory]
    [MemberData(nameof(Conditions))]
    public void Under_loss_no_search_is_wrong(string condition)
    {
        var tally = LossStudy.Searches(LossStudy.Conditions[condition], 2000);

        Assert.Equal((0, 0), (tally.Wrong, tally.WrongHop));
        Assert.InRange(tally.Exact, condition == "10% loss" ? 1998 : 1850, 2000);
    }

    [Theory]
    [MemberData(nameof(Conditions))]
    public void Under_loss_a_watch_reports_no_false_change(string condition) =>
        Assert.Equal(0, LossStudy.Watches(LossStudy.Conditions[condition], 50_000).FalseChanges);

    [Fact]
    public void The_tries_follow_the_loss_seen()
    {
        double Tries(double loss) => Enumerable.Range(0, 50).Average(seed =>
            Measure(Through(BlackHole(1450)).Losing(() => LossModels.Independent(loss)), seed: seed)
                .Trace.Count(probe => probe is { Size: 1451, Outcome: Outcome.Lost, Ttl: null }));

        Assert.InRange(Tries(0), 6, 8);
        Assert.InRange(Tries(0.1), 12, 25);
    }

    [Fact]
    public void Under_heavy_loss_it_says_inconclusive_rather_than_guess()
    {
        var results = Enumerable.Range(0, 300)
            .Select(seed => Measure(Through(BlackHole(1437)).Losing(() => LossModels.Independent(0.4)), seed: seed)).ToList();

        Assert.All(results, result => Assert.Contains(result.PathMtu, new int?[] { null, 1437 }));
        Assert.InRange(results.Count(result => result.Codes().Contains("tooMuchLoss")), 240, 300);
    }

    [Theory]
    [InlineData(1000, 60)]
    [InlineData(1000, 2500)]
    [InlineData(1300, 250)]
    public void Large_packets_that_are_much_slower_are_waited_for(int from, int lagMs)
    {
        foreach (var size in new[] { 1500, 1437 })
        {
            var path = Through(BlackHole(size));
            path.Lag = bytes => Ms(bytes > from ? lagMs : 0);
            Assert.Equal(size, Measure(path).PathMtu);
        }
    }

    [Fact]
    public void An_answer_that_comes_after_the_result_overturns_it()
    {
        var simulation = new Simulation(new SimulatedPath { Lag = bytes => Ms(bytes > 1300 ? 2000 : 0) }, Repeatedly);
        simulation.RunFor(Seconds(9));

        Assert.Equal((1500, Verdict.Clear), simulation.Results[^1].Result.Summary());
    }

    [Theory]
    [InlineData(4, 3)]
    [InlineData(1, 6)]
    [InlineData(1, 1)]
    [InlineData(10, 1)]
    public void A_target_that_limits_its_answers_is_paced_and_named(int perSecond, int burst)
    {
        var path = Through(BlackHole(1448));
        path.TargetLimit = new(perSecond, burst);
        var result = Measure(path);

        Assert.Equal((1448, Verdict.BlackHole), result.Summary());
        Assert.Equal(["ptbMissing", "rateLimited"], result.Codes());
    }

    [Fact]
    public void Any_mix_of_delay_reordering_duplicates_and_bad_ptbs_gives_the_exact_size() =>
        Gen.Select(Gen.Int[68, 9000], Gen.Int[0, 600], Gen.Int[0, 80], Gen.Int[0, 100], Gen.Int[-3000, 9500], Gen.Int)
            .ForAll(2000, drawn =>
            {
                var (size, roundTrip, jitter, microsecondsPerByte, claim, seed) = drawn;
                var path = Through(new SimulatedLink(size) { Ptb = _ => claim < 0 ? null : claim });
                (path.RoundTrip, path.Jitter, path.Duplicates) = (Ms(roundTrip), Ms(jitter), 0.2);
                path.Lag = bytes => Ms(bytes * microsecondsPerByte / 1000.0);
                var verdict = size == 9000 ? Verdict.Clear : claim >= 0 && claim <= size ? Verdict.Signalled : Verdict.BlackHole;
                Assert.Equal((size, verdict), Measure(path, interfaceMtu: 9000, seed: seed).Summary());
            });

    [Fact]
    public void A_size_that_changes_mid_search_gives_the_old_size_or_the_new_and_never_a_third() =>
        Gen.Select(Gen.Int[576, 1500], Gen.Int[576, 1500], Gen.Int[0, 1200], Gen.Bool).ForAll(3000, drawn =>
        {
            var (before, after, atMs, ptbs) = drawn;
            var simulation = new Simulation(Through(ptbs ? Signalling(before) : BlackHole(before)));
            simulation.After(Ms(atMs), () => simulation.Path.Links[1] = simulation.Path.Links[1] with { Mtu = after });
            Assert.Contains(simulation.NextResult().PathMtu, new int?[] { before, after });
        });

    [Theory]
    [MemberData(nameof(Strategies))]
    public void With_every_strategy_the_true_size_lies_within_the_stated_precision(string strategy) =>
        Gen.Select(Gen.Int[576, 1500], Gen.Int[0, 600], Gen.Bool, Gen.Int[0, 40]).ForAll(300, drawn =>
        {
            var (size, roundTrip, ptbs, lagMs) = drawn;
            var path = Through(ptbs ? Signalling(size) : BlackHole(size));
            (path.RoundTrip, path.Lag) = (Ms(roundTrip), bytes => Ms(bytes * lagMs / 1500.0));
            var result = Measure(path, Once.By(strategy));
            if (result.PathMtu is { } found)
            {
                Assert.InRange(size, found, found + result.Precision.Value - 1);
            }
            else
            {
                Assert.Contains("notSized", result.Codes());
            }
        });

    [Fact]
    public void A_flow_carries_at_most_one_large_probe_a_round_trip()
    {
        var times = Measure(BlackHole(1437)).Trace.Where(probe => probe.Ttl is null).Select(probe => probe.At).ToList();

        Assert.All(times.Zip(times.Skip(1)), pair => Assert.True(pair.Second - pair.First >= Ms(20)));
    }

    [Fact]
    public void A_round_with_no_answer_is_no_evidence_and_waits_out_the_probe_timer()
    {
        var path = new SimulatedPath { LossOut = (_, now, _) => now == Ms(20) };
        var result = Measure(path);

        Assert.Equal([(Ms(20), 1500, Outcome.NoAnswer), (Ms(1020), 1500, Outcome.Acknowledged)],
            result.Trace.Skip(1).Select(probe => (probe.At, probe.Size, probe.Outcome)));
    }

    [Theory]
    [InlineData(0.3, true)]
    [InlineData(0, false)]
    public void The_optional_check_finds_a_size_that_raises_the_loss_rate(double extraLoss, bool found)
    {
        var path = new SimulatedPath
        {
            LossOut = (random, _, size) => random.NextDouble() < 0.02 + (size > 1400 ? extraLoss : 0),
        };
        var result = Measure(path, Once with { VerifyLoss = true });

        Assert.Equal((1500, found), (result.PathMtu, result.Codes().Contains("lossRisesWithSize")));
    }

    [Fact]
    public void Probes_that_this_host_dropped_are_no_fault_of_the_network()
    {
        var simulation = new Simulation(new SimulatedPath { LossOut = (_, _, size) => size > 1400 });
        simulation.OnSent = probe =>
        {
            if (probe.Size > 1400)
            {
                simulation.Engine.OnAnswer(new Answer(probe.Id, AnswerKind.NotSent), PeerTraits.None, simulation.Now);
            }
        };
        var result = simulation.NextResult();

        Assert.Equal((null, Verdict.Inconclusive), result.Summary());
        Assert.Equal(["localDrops"], result.Codes());
    }
}
