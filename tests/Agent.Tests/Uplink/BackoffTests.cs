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

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    [InlineData(3600)]
    public void A_thousand_agents_are_back_within_a_minute_at_a_server_that_admits_forty_a_second(int outageSeconds)
    {
        var (random, admitted) = (new Random(8899), new Dictionary<int, int>());
        var tries = new PriorityQueue<int, double>(Enumerable.Repeat((0, 0.0), 1000));
        while (tries.TryDequeue(out var failures, out var at))
        {
            if (at < outageSeconds || admitted.GetValueOrDefault((int)at) == 40)
            {
                var asked = at < outageSeconds ? null : (TimeSpan?)TimeSpan.FromSeconds(1);
                tries.Enqueue(failures + 1, at + Backoff.After(failures, random, asked).TotalSeconds);
            }
            else
            {
                admitted[(int)at] = admitted.GetValueOrDefault((int)at) + 1;
            }
        }

        Assert.InRange(admitted.Keys.Max() - outageSeconds, 24, 59);
    }

    [Theory]
    [InlineData("120", null, 120)]
    [InlineData("Sun, 20 Dec 2026 10:01:30 GMT", "Sun, 20 Dec 2026 10:00:00 GMT", 90)]
    [InlineData("Sun, 20 Dec 2026 09:00:00 GMT", "Sun, 20 Dec 2026 10:00:00 GMT", 0)]
    [InlineData("86400", null, 300)]
    [InlineData("soon", null, 0)]
    public void Retry_after_is_waited_out_up_to_five_minutes(string retryAfter, string? date, double seconds)
    {
        var busy = BusyException.Of(System.Net.HttpStatusCode.TooManyRequests, name => name == "Date" ? date : retryAfter)!;

        Assert.InRange(Backoff.After(0, new Random(1), busy.RetryAfter).TotalSeconds, seconds, seconds + 0.5);
    }
}
