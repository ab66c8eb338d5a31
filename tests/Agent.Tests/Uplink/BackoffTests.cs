using PmtuFleet.Agent.Uplink;

namespace PmtuFleet.Agent.Tests.Uplink;

public sealed class BackoffTests
{
    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(3, 4)]
    [InlineData(int.MaxValue, 15)]
    public void Waits_are_spread_under_a_limit_that_doubles_up_to_15_seconds(int failures, double limit)
    {
        var random = new Random(8899);

        var shares = Enumerable.Range(0, 500).Select(_ => Backoff.After(failures, random).TotalSeconds / limit).ToList();

        Assert.InRange(shares.Min(), 0.25, 0.3);
        Assert.InRange(shares.Max(), 0.95, 1);
    }
}
