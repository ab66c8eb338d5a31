using PmtuFleet.Simulator.Studies;

namespace PmtuFleet.Discovery.Tests.Strategies;

public class CandidateStrategyTests
{
    public static TheoryData<string> Sequences => [.. PaperStudy.Sequences];

    [Theory]
    [InlineData("up", 1292, new[] { 1284, 1288, 1292, 1296, 1296, 1296 })]
    [InlineData("down", 1488, new[] { 1500, 1496, 1492, 1488, 1492, 1492 })]
    [InlineData("opt-up", 1288, new[] { 1500, 1284, 1288, 1292, 1292, 1292 })]
    [InlineData("down-up", 1492, new[] { 1500, 1284, 1496, 1288, 1492, 1496, 1496 })]
    [InlineData("binary", 1400, new[] { 1392, 1448, 1420, 1408, 1400, 1404, 1404, 1404 })]
    [InlineData("opt-binary", 1400, new[] { 1500, 1392, 1448, 1420, 1408, 1400, 1404, 1404, 1404 })]
    [InlineData("jump", 1348, new[] { 1500, 1480, 1460, 1440, 1420, 1400, 1300, 1320, 1340, 1360, 1344, 1348, 1352, 1352, 1352 })]
    public void Each_sequence_prefers_a_smaller_candidate_and_resends_only_the_last(string strategy, int size, int[] probes) =>
        Assert.Equal(probes, Measure(BlackHole(size), Once.By(strategy)).Sizes(Stage.Search));

    [Theory]
    [MemberData(nameof(Sequences))]
    public void Every_size_is_found_to_four_bytes(string strategy)
    {
        for (var size = 1280; size < 1500; size++)
        {
            foreach (var (link, verdict) in new[] { (BlackHole(size), Verdict.BlackHole), (Signalling(size), Verdict.Signalled) })
            {
                var result = Measure(link, Once.By(strategy));
                Assert.Equal((size / 4 * 4, verdict, 4), (result.PathMtu, result.Verdict, result.Precision));
            }
        }
    }

    [Theory]
    [InlineData("up")]
    [InlineData("down")]
    [InlineData("opt-up")]
    [InlineData("down-up")]
    public void Linear_searches_peak_at_55_candidates(string strategy) => Assert.Equal(55, MostCandidates(strategy, ptbs: false));

    [Theory]
    [MemberData(nameof(Sequences))]
    public void With_ptbs_all_but_up_and_binary_need_one_or_two_candidates(string strategy) =>
        Assert.Equal(strategy is not ("up" or "binary"), MostCandidates(strategy, ptbs: true) <= 2);

    [Fact]
    public void A_cached_size_is_the_upper_bound_until_it_is_confirmed()
    {
        var cached = Once.By("opt-binary") with { KnownMtu = 1400 };

        Assert.Equal([1400, 1404], Measure(BlackHole(1400), cached).Sizes(Stage.Search));
        Assert.Equal([1400, 1404, 1500], Measure(new SimulatedPath(), cached).Sizes(Stage.Search));
        var narrower = Measure(BlackHole(1300), cached);
        Assert.Equal((1300, 1400), (narrower.PathMtu, narrower.Sizes(Stage.Search).Max()));
    }

    [Theory]
    [MemberData(nameof(Sequences))]
    public void Sizes_outside_the_papers_bounds_are_still_right(string strategy)
    {
        Assert.Equal(1001, Measure(BlackHole(1001), Once.By(strategy)).PathMtu);
        Assert.Equal((9001, Verdict.Clear), Measure(Signalling(9001), Once.By(strategy), 9001).Summary());
        Assert.Equal(8500, Measure(BlackHole(8500), Once.By(strategy), 9001).PathMtu);
    }

    [Theory]
    [MemberData(nameof(Sequences))]
    public void A_ptb_that_claims_too_little_does_not_become_the_result(string strategy) =>
        Assert.Equal(1400, Measure(new SimulatedLink(1400) { Ptb = _ => 1300 }, Once.By(strategy)).PathMtu);

    private static int MostCandidates(string strategy, bool ptbs) =>
        PaperStudy.Candidates.Max(size => PaperStudy.Measure(PaperStudy.Search(strategy, size, ptbs)).Candidates);
}
