using System.Text.Json.Nodes;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.EndToEnd.Tests;

public sealed class MeshTests
{
    [Fact]
    public async Task Agents_measure_one_another_by_stamp_and_take_in_one_that_joins_later()
    {
        using var lab = new LabNetwork();
        var (core, host) = (lab.AddNode("core"), lab.AddNode("server"));
        var (fra, ams, lon) = (lab.AddNode("fra"), lab.AddNode("ams"), lab.AddNode("lon"));
        lab.Connect(core, host);
        lab.Connect(fra, core);
        lab.Connect(ams, core);
        var toLon = lab.Connect(core, lon).Near;
        lab.Route();
        toLon.SilentLimit(1400);
        var server = await LabServer.StartAsync(host);
        Task<JsonNode> MeasuredAsync(string from, string to, int size) => server.Api.WaitForAsync(
            $"paths?mesh=backbone&agent={from}", path => (string?)path["peer"] == to && (int?)path["pathMtu"] == size);

        await server.Api.PutAsync("meshes/backbone", new { agents = new { role = "core" }, intervalSeconds = 1 });
        server.StartAgent(fra, "--label", "role=core", "--reflect");
        server.StartAgent(
            ams, "--label", "role=core", "--reflector-port", "8620", "--advertised-host", ams.Address(IpFamily.Ipv6));

        Assert.Equal("ipv6", (string?)(await MeasuredAsync("fra", "ams", 1500))["family"]);
        Assert.Equal(fra.Address(), (string?)(await MeasuredAsync("ams", "fra", 1500))["address"]);

        server.StartAgent(lon, "--label", "role=core", "--reflect");

        foreach (var other in new[] { "fra", "ams" })
        {
            Assert.Equal("blackHole", (string?)(await MeasuredAsync(other, "lon", 1400))["verdict"]);
            Assert.Equal(1400, (int?)(await MeasuredAsync("lon", other, 1500))["reverseMtu"]);
        }

        Assert.Equal(6, (await server.Api.ListAsync("paths")).Count);

        await server.Api.DeleteAsync("agents/lon");
        Assert.Equal(["ams", "fra"], (await server.Api.ListAsync("paths")).Select(path => (string?)path["peer"]).Order());
    }
}
