using Microsoft.Extensions.Time.Testing;
using PmtuFleet.Probing.Running;

namespace PmtuFleet.Probing.Tests.Running;

public sealed class LoopClockTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(3600, 5)]
    [InlineData(-3600, 5)]
    public void A_packet_arrived_when_the_kernel_says_unless_the_clock_has_stepped_since(int stepSeconds, int expectedSeconds)
    {
        var time = new FakeTimeProvider();
        var clock = new LoopClock(time);
        clock.BeginTurn();
        var stamp = time.GetUtcNow().AddSeconds(1 + stepSeconds);
        time.Advance(TimeSpan.FromSeconds(5));

        Assert.Equal(TimeSpan.FromSeconds(expectedSeconds), clock.ArrivalOf(stamp));
    }
}
