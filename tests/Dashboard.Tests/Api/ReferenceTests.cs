using Microsoft.Playwright;

namespace PmtuFleet.Dashboard.Tests.Api;

public sealed class ReferenceTests(Chromium chromium)
{
    [Fact]
    public async Task The_API_reference_renders_with_nothing_from_another_origin()
    {
        await using var visit = await Visit.StartAsync(chromium);

        await visit.Page.GotoAsync("/reference");
        await visit.Page.GetByRole(AriaRole.Heading, new() { Name = "PmtuFleet" }).First.WaitForAsync();
        await visit.Page.GetByText("Meshes", new() { Exact = true }).Filter(new() { Visible = true }).First.WaitForAsync();

        // A request that the content security policy blocks shows as an error in the console.
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_signed_in_person_can_download_an_export()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        await visit.Server.PutTargetAsync();

        var download = await visit.Page.APIRequest.GetAsync("/download/targets.csv");

        Assert.Contains("db,192.0.2.9,icmp", await download.TextAsync());
    }
}
