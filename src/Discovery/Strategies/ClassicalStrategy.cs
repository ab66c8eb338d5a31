using PmtuFleet.Discovery.Surveys;

namespace PmtuFleet.Discovery.Strategies;

/// <summary>
/// RFC 1191 and RFC 8201: start at the interface MTU and believe each PTB. The estimate only falls, until the raise
/// timer ages it back to the interface MTU. Where no PTB comes, the method learns nothing, and says so.
/// </summary>
internal sealed class ClassicalStrategy() : SearchStrategy("classical")
{
    internal override bool HasOwnRaise => true;

    internal override async Procedure Find(Search search)
    {
        var (path, ip) = (search.Path, search.Path.Options.Ip);
        var floor = Math.Max(ip.MinimumMtu, path.Floor);
        for (var estimate = search.Top; !await Passes(search, estimate);)
        {
            // A PTB that reports no less than the estimate is ignored, as RFC 8201 ignores one under 1280.
            var next = search
                .Rounds.LastOrDefault(round => round.Size == estimate && round.TooBig is not null)
                ?.TooBig?.Size switch
            {
                0 when ip == IpVersion.V4 => Plateaus.After(
                    estimate,
                    ip.Header,
                    estimate,
                    path.Options.Plateaus ?? Plateaus.Rfc1191),
                { } reported when ip == IpVersion.V4 || reported >= ip.MinimumMtu => reported,
                _ => estimate,
            };
            next = Math.Max(path.Align(next), floor);
            if (next >= estimate)
            {
                search.Unsized = true;
                return;
            }

            estimate = next;
        }
    }

    private static async Procedure<bool> Passes(Search search, int size) =>
        (await search.Try(size)).Outcome switch
        {
            Outcome.Acknowledged => true,
            Outcome.TooBig => false,
            _ => await search.Delivers(size, _ => true),
        };
}
