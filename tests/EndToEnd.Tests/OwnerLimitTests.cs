namespace PmtuFleet.EndToEnd.Tests;

public class OwnerLimitTests
{
    [Fact]
    public async Task The_allow_list_and_the_rate_cap_bind_whatever_the_server_assigns()
    {
        const int Cap = 40;
        using var fleet = await Fleet.StartAsync(narrowMtu: 1400);
        var (lab, forbidden) = (fleet.Lab, fleet.Lab.Router(3).Address());
        var toForbidden = lab.Router(1).Count($"ip daddr {forbidden}");
        var probes = lab.Router(1).Count("icmp type echo-request");
        fleet.StartAgent("--allow", lab.Target.Address(), "--max-pps", $"{Cap}");
        await fleet.Api.WaitForAsync("agents", agent => (bool)agent["online"]!);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        await fleet.Api.PutAsync("targets/forbidden", new { host = forbidden });
        for (var copy = 0; copy < 5; copy++)
        {
            await fleet.Api.PutAsync($"targets/db{copy}", new { host = lab.Target.Address(), intervalSeconds = 1 });
        }

        // Waiting for its turn must not cost a path its exact size.
        for (var copy = 0; copy < 5; copy++)
        {
            var path = await fleet.Api.WaitForAsync($"paths?target=db{copy}", each => each["pathMtu"] is not null);
            Assert.Equal(1400, (int)path["pathMtu"]!);
        }

        Assert.InRange(probes.Packets, 100, (Cap * clock.Elapsed.TotalSeconds) + 4);
        await fleet.Api.WaitForAsync("paths?target=forbidden", path => (string?)path["problem"]?["code"] == "notAllowed");
        Assert.Equal(0, toForbidden.Packets);
    }
}
