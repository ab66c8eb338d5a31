using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Dashboard.Paths;

namespace PmtuFleet.Dashboard.Tests.Paths;

public sealed class WordingTests
{
    [Theory]
    [InlineData(2, 3, "After hop 2")]
    [InlineData(2, 5, "Between hops 2 and 5")]
    [InlineData(2, null, "Somewhere after hop 2")]
    [InlineData(0, 1, "On the agent's own link")]
    [InlineData(0, 3, "Before hop 3")]
    [InlineData(0, null, "Not located")]
    public void A_bottleneck_is_said_no_more_exactly_than_it_is_known(int hop, int? next, string words) =>
        Assert.Equal(words, PathWording.Place(new Bottleneck(hop, null, next)));
}
