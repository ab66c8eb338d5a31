using PmtuFleet.Probing.Running;

namespace PmtuFleet.Probing.Tests.Running;

public class PacketBudgetTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(5000)]
    public void Pairs_sent_as_fast_as_allowed_keep_to_the_rate_even_after_a_long_rest(int perSecond)
    {
        var budget = new PacketBudget(perSecond, TimeSpan.FromMilliseconds(20));
        var (start, sent) = (TimeSpan.FromHours(1), 0);
        for (var now = start;
            now < start + TimeSpan.FromSeconds(10);
            now = budget.AvailableAt > now ? budget.AvailableAt : now, sent += 2)
        {
            budget.Spend(now);
            budget.Spend(now);
        }

        Assert.InRange(sent, 10 * perSecond, (10.02 * perSecond) + 2);
    }
}
