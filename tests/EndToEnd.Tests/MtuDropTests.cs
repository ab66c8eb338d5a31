using System.Diagnostics;
using Microsoft.Playwright;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>It runs alone, so that the times that it prints are the product's and not those of a crowded machine.</summary>
[Collection(nameof(MtuDropTests)), CollectionDefinition(nameof(MtuDropTests), DisableParallelization = true)]
public sealed class MtuDropTests(ITestOutputHelper output)
{
    private static readonly int[] Sizes = [1400, 1500, 1400, 1000, 1400, 1300];

    [Fact]
    public async Task Each_change_of_a_black_hole_reaches_the_history_the_chart_and_the_webhook_and_a_cut_is_no_drop()
    {
        using var fleet = await Fleet.StartAsync(Sizes[0]);
        await using var webhook = await WebhookReceiver.SubscribeAsync(fleet.Server);
        await using var browser = await Browser.StartAsync();
        fleet.StartAgent();
        await fleet.AddTargetAsync();
        var path = await fleet.WaitForSizeAsync(Sizes[0]);
        var page = await browser.SignInAsync(fleet.Server);
        await page.GotoAsync($"{fleet.Server.LocalUrl}/paths/{path["id"]}");
        await ExpectChartAsync(page, Sizes[..1]);
        await page.EvaluateAsync("window.neverReloaded = true");

        for (var step = 1; step < Sizes.Length; step++)
        {
            await ChangeAsync(fleet, webhook, Sizes[step]);
            await ExpectChartAsync(page, Sizes[..(step + 1)]);
        }

        Assert.True(await page.EvaluateAsync<bool>("window.neverReloaded === true"));

        // Beyond the server, the cut is reported while it lasts.
        using (fleet.Lab.Links[3].Cut())
        {
            Assert.Null((await fleet.WaitForPathAsync(now => (string?)now["verdict"] == "unreachable"))["pathMtu"]);
        }

        await fleet.WaitForSizeAsync(Sizes[^1]);

        // Before the server, it is reported afterwards.
        Fault? cut = null;
        await fleet.UntilSpooledAsync("\"verdict\":\"unreachable\"", () => cut = fleet.Narrow.Cut());
        cut!.Dispose();
        await Wait.UntilAsync(
            async () => (await fleet.HistoryAsync("verdictChanged"))
                .Count(entry => (string?)entry["verdict"] == "unreachable") == 2,
            () => "the second cut in the history");
        await fleet.WaitForSizeAsync(Sizes[^1]);

        Assert.Equal(Sizes, await fleet.StoredSizesAsync());
        Assert.Equal([(1500, 1400), (1400, 1000), (1400, 1300)], webhook.Drops.Select(drop => drop.Change));
        Assert.All(webhook.All, delivery => Assert.True(delivery.IsSigned));
        Assert.All(webhook.Drops, drop => Assert.Equal(
            ("agent", "db", "blackHole", 2, fleet.Lab.Router(2).Address()),
            ((string?)drop.Data["agent"], (string?)drop.Data["target"], (string?)drop.Data["verdict"],
                (int?)drop.Data["bottleneck"]?["hop"], (string?)drop.Data["bottleneck"]?["address"])));
    }

    private static Task ExpectChartAsync(IPage page, int[] sizes) => Assertions.Expect(page.GetByTestId("mtu-chart"))
        .ToHaveAttributeAsync("data-sizes", string.Join(',', sizes), new() { Timeout = (float)Wait.Patience.TotalMilliseconds });

    private async Task ChangeAsync(Fleet fleet, WebhookReceiver webhook, int size)
    {
        // A fault does not wait for a probe, so the change falls at any point of the interval.
        await Task.Delay(Random.Shared.Next(1000));
        var (previous, drops, changedAt) = (fleet.Narrow.Mtu, webhook.Drops.Count, Stopwatch.GetTimestamp());
        fleet.Narrow.SetMtu(size);
        if (size < previous)
        {
            await webhook.WaitForAsync("pmtu.dropped", drops + 1);
            var delay = Stopwatch.GetElapsedTime(changedAt, webhook.Drops[drops].ArrivedAt);
            output.WriteLine($"Drop to webhook, {previous} to {size}: {delay.TotalSeconds:F2} s");
        }

        await fleet.WaitForSizeAsync(size);
    }
}
