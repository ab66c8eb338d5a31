using PmtuFleet.Lab;

namespace PmtuFleet.Dashboard.Tests;

/// <summary>The real server and agent, and real packets: agent - r1 - r2 =narrow= r3 - target, with the server on r1.</summary>
public sealed class LabFaultTests(Chromium chromium)
{
    [Fact]
    public async Task A_newcomer_adds_a_host_and_sees_a_black_hole_open_on_its_path_without_a_reload()
    {
        using var lab = new LabPath(1500, 1500, 1500, 1500);
        var host = lab.Network.AddNode("server");
        lab.Network.Connect(lab.Router(1), host);
        lab.Network.Route();
        var server = await LabServer.StartAsync(host);
        server.StartAgent(lab.Agent);
        await using var tab = new Tab(await chromium.OpenAsync(server.LocalUrl), server.LocalUrl);
        var (page, address) = (tab.Page, lab.Target.Address());
        await tab.SetUpAsync(await server.SetupLinkAsync());
        await page.EvaluateAsync("window.sameDocument = true");

        await tab.Field("Host").FillAsync(address);
        await tab.PressAsync("Add target");
        await Expect(tab.Rows).ToContainTextAsync("1500");
        await tab.Link(address).ClickAsync();
        await Expect(page.GetByTestId("mtu-chart")).ToHaveAttributeAsync("data-sizes", "1500");

        using var fault = lab.Links[2].SilentLimit(1450);
        await Expect(page.GetByTestId("mtu-chart")).ToHaveAttributeAsync("data-sizes", "1500,1450");
        await Expect(page.GetByTestId("mtu-chart")).ToHaveAttributeAsync("data-bands", "blackHole");
        await Expect(page.GetByTestId("hops").Locator("li").Nth(3)).ToContainTextAsync("narrows here");
        await Expect(tab.Main).ToContainTextAsync($"After hop 2, {lab.Router(2).Address()}");
        await Expect(page.GetByTestId("clamp-mss")).ToContainTextAsync("size set 1410");
        await Expect(page.GetByTestId("trace")).ToContainTextAsync("Vanished");

        await tab.Link("Overview").ClickAsync();
        await Expect(tab.Main).ToContainTextAsync("Fell from 1500 to 1450");
        await Expect(page.GetByTestId("open-incidents")).ToContainTextAsync("clamp MSS to 1410");
        await Expect(page.GetByTestId("activity-chart")).ToHaveAccessibleNameAsync("1 drop and 1 new black hole in this range");
        Assert.True(await page.EvaluateAsync<bool>("window.sameDocument"));
        Assert.Empty(tab.Faults);
    }
}
