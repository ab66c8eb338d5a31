using System.Net;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Contracts.Views;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Views;

/// <summary>Three targets. Two hours ago all carried 1500; since an hour ago "b" is signalled and "c" a black hole.</summary>
public class ViewApiTests(ViewApiTests.Fleet fleet) : IClassFixture<ViewApiTests.Fleet>
{
    private RunningServer Server => fleet.Server;

    [Theory]
    [InlineData("sort=worst", "c,b,a")]
    [InlineData("sort=target", "a,b,c")]
    [InlineData("sort=target&descending=true", "c,b,a")]
    [InlineData("sort=agent", "b,c,a")]
    [InlineData("sort=size", "b,c,a")]
    [InlineData("sort=size&descending=true", "a,c,b")]
    [InlineData("sort=changed", "a,b,c")]
    [InlineData("descending=true", "a,c,b")]
    [InlineData("family=ipv6", "")]
    public async Task Paths_are_paged_in_the_order_asked_for(string query, string expected)
    {
        var (names, cursor) = (new List<string>(), "");
        while (cursor is not null)
        {
            var page = await Server.GetAsync<Page<PathInfo>>($"paths?{query}&limit=1&cursor={cursor}");
            names.AddRange(page.Items.Select(path => path.Target));
            cursor = page.Next;
        }

        Assert.Equal(expected, string.Join(',', names));
    }

    [Fact]
    public async Task A_window_opens_with_the_size_that_was_in_force()
    {
        var from = fleet.Start.AddMinutes(30);
        var periods = await Server.ListAsync<Period>($"paths/2/timeline?from={from.UtcDateTime:O}");

        Assert.Equal([1500, 1450], periods.Select(period => period.PathMtu));
        Assert.Equal(from, periods[0].From);
        Assert.Equal(
            [2, 1], (await Server.ListAsync<PathStrip>("views/strips?path=2&path=3&path=99")).Select(s => s.Periods.Count));
    }

    [Fact]
    public async Task Activity_counts_drops_and_black_holes_and_tells_of_each_search_once()
    {
        var activity = await Server.GetAsync<FleetActivity>($"views/activity?from={fleet.Start.AddMinutes(30).UtcDateTime:O}");

        Assert.Equal((2, 1), (activity.Buckets.Sum(bucket => bucket.Drops), activity.Buckets.Sum(bucket => bucket.BlackHoles)));
        Assert.All(activity.Buckets, bucket => Assert.InRange(bucket.From, fleet.Start.AddMinutes(55), DateTimeOffset.UtcNow));
        Assert.Equal([("c", 1450), ("b", 1400)], activity.Changes.Select(change => (change.Target, change.Event.PathMtu.Value)));
    }

    [Fact]
    public async Task A_group_shows_its_worst_path_with_the_size_of_that_path()
    {
        var plain = await Server.GetAsync<Matrix>("views/matrix");
        var grouped = await Server.GetAsync<Matrix>("views/matrix?targetGroup=zone");

        Assert.Equal([(0, 1500), (1, 1400), (2, 1450)], plain.Cells.Select(cell => (cell.Row, cell.PathMtu.Value)));
        Assert.Equal(["no zone", "zone=cloud"], grouped.Targets.Headings.Select(heading => heading.Title));
        Assert.Equal(new MatrixCell(1, 0, 2, PathStatus.Measured, Verdict.BlackHole, 1450, 1, 2), grouped.Cells[1]);
    }

    [Theory]
    [InlineData("paths?sort=size&cursor=12", "cursor")]
    [InlineData("views/activity?from=2030-01-02T00:00:00Z&to=2030-01-01T00:00:00Z", "Must be before")]
    [InlineData("views/matrix?family=ipx", "ipv4")]
    public async Task A_bad_query_is_refused_with_its_cause(string route, string cause)
    {
        using var response = await Server.SendAsync("GET", route);

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(cause, await response.Content.ReadAsStringAsync(Eventually.Cancellation));
    }

    public sealed class Fleet : IAsyncLifetime
    {
        private ScriptedAgent _agent;

        internal RunningServer Server { get; private set; }

        internal DateTimeOffset Start { get; } =
            DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds() - 7200);

        public async ValueTask InitializeAsync()
        {
            const string InCloud = """{"host": "192.0.2.9", "labels": {"zone": "cloud"}}""";
            Server = await RunningServer.StartAsync();
            var (b, c) = (await Server.PutTargetAsync("b", InCloud), await Server.PutTargetAsync("c", InCloud));
            var a = await Server.PutTargetAsync("a");
            _agent = await ScriptedAgent.StartAsync(Server);
            foreach (var target in new[] { b, c, a })
            {
                await _agent.ReportAsync(Facts.Measured(target, 1500, Verdict.Clear) with { At = Start });
            }

            await _agent.ReportAsync(
                Facts.Measured(b, 1400) with { At = Start.AddMinutes(60) },
                Facts.Measured(c, 1450, Verdict.BlackHole) with { At = Start.AddMinutes(61) });
        }

        public async ValueTask DisposeAsync()
        {
            await _agent.DisposeAsync();
            await Server.DisposeAsync();
        }
    }
}
