using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace PmtuFleet.Packaging.Tests;

public sealed class InstallTests(Installation installed) : IClassFixture<Installation>
{
    private const int Port = 5080;

    private static readonly StartOptions Unprivileged = new(Privilege.Unprivileged);

    private Node Host => installed.Host;

    [Fact]
    public async Task Without_rights_the_installed_programs_measure_a_black_hole_show_it_and_stop_cleanly()
    {
        var (admin, join) = (RandomNumberGenerator.GetHexString(32), RandomNumberGenerator.GetHexString(32));
        var url = $"http://127.0.0.1:{await Host.PublishAsync(Port)}";
        var server = Host.Start(
            Unprivileged with { Environment = new() { ["PMTU_ADMIN_TOKEN"] = admin, ["PMTU_JOIN_TOKEN"] = join } },
            Installation.Server, "--data-dir", "data", "--public-url", url, "--no-local-agent", "--log-format", "json");
        var setupLink = (await server.WaitForLogAsync(@"http://[\d.:]+/setup\?token=[\w-]+")).Value;
        var agent = Host.Start(
            Unprivileged,
            Installation.Agent, "run", "--server", $"http://127.0.0.1:{Port}", "--token", join, "--state-dir", "state");

        using var api = new ServerApi(url, admin);
        await api.PutAsync("targets/db", new { host = installed.Lab.Target.Address() });
        var path = await api.WaitForAsync("paths", path => (string?)path["verdict"] == "blackHole");
        Assert.Equal(1400, (int)path["pathMtu"]!);
        await ShowsWithItsAssetsAsync(setupLink, $"{url}/paths/{path["id"]}", "1400");

        Assert.Equal(0, (await agent.StopAsync()).ExitCode);
        var stopped = await server.StopAsync();
        Assert.Equal((0, ""), (stopped.ExitCode, stopped.Error));
        Assert.All(stopped.Output.TrimEnd().Split('\n'), line => Assert.NotNull(JsonNode.Parse(line)!["Timestamp"]));

        // Only a database that was closed in order has no write-ahead log.
        Assert.DoesNotContain("-wal", Host.Shell("ls data"));
    }

    [Fact]
    public async Task The_agent_of_the_deb_finds_the_black_hole_and_its_hop()
    {
        var result = await Host.RunAsync(
            Unprivileged, $"{Installation.Deb}/usr/bin/pmtu-agent", "probe", installed.Lab.Target.Address(), "--json");

        var found = JsonNode.Parse(result.Output)!;
        Assert.Equal((2, 1400, 2), (result.ExitCode, (int)found["pathMtu"]!, (int)found["bottleneck"]!["hop"]!));
    }

    [Theory]
    [InlineData(Installation.Agent, "probe")]
    [InlineData(Installation.Server, "--data-dir")]
    public async Task Each_program_gives_its_version_and_its_help(string program, string inHelp)
    {
        Assert.Equal(new ProcessResult(0, $"{Checkout.Version}\n", ""), await Host.RunAsync(Unprivileged, program, "--version"));
        Assert.Contains(inHelp, (await Host.RunAsync(Unprivileged, program, "--help")).Output);
    }

    [Theory]
    [InlineData("/opt/pmtu-agent")]
    [InlineData("/opt/pmtu-server")]
    [InlineData($"{Installation.Deb}/usr/share/doc/pmtu-agent")]
    public void Each_package_has_the_terms(string folder)
    {
        string[] terms = ["LICENSE", "THIRD-PARTY.md", "licenses/Apache-2.0.txt"];

        Assert.All(terms, file => Assert.Equal(File.ReadAllText(Checkout.At(file)), Host.Shell($"cat {folder}/{file}")));
    }

    [Theory]
    [InlineData("/opt/pmtu-server/pmtu-server.service")]
    [InlineData($"{Installation.Deb}/usr/lib/systemd/system/pmtu-agent.service")]
    public void Systemd_accepts_each_unit_and_rates_its_exposure_low(string unit)
    {
        // It only warns of a misspelled setting, so any word about the unit is a failure.
        Assert.DoesNotContain("pmtu", Host.Shell($"systemd-analyze verify {unit}"));

        var rating = Host.Shell($"systemd-analyze security --offline=true {unit}");
        var exposure = Regex.Match(rating, @"Overall exposure level for \S+ ([\d.]+)").Groups[1].Value;
        Assert.InRange(double.Parse(exposure, CultureInfo.InvariantCulture), 0, 2.5);
    }

    private static async Task ShowsWithItsAssetsAsync(string setupLink, string url, string text)
    {
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await SystemChromium.LaunchAsync(playwright);
        var page = await browser.NewPageAsync();
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        var responses = new ConcurrentQueue<IResponse>();
        page.Response += (_, response) => responses.Enqueue(response);

        await page.GotoAsync(setupLink);
        foreach (var field in await page.Locator("input[type=password]").AllAsync())
        {
            await field.FillAsync("correct horse battery staple");
        }

        await page.Locator("button[type=submit]").ClickAsync();
        await page.WaitForURLAsync(now => !now.Contains("/setup", StringComparison.Ordinal));
        await page.GotoAsync(url);
        await page.Locator("main").GetByText(text).First.WaitForAsync();

        // A misplaced asset is served as 200 with an empty body, so each must be seen to have its effect.
        await page.Locator(".uplot canvas").First.WaitForAsync();
        Assert.True(await page.EvaluateAsync<bool>("() => !!window.Blazor && !!window.mudElementRef"));
        var rules = await page.EvaluateAsync<int[]>(
            "() => [...document.querySelectorAll('link[rel=stylesheet]')].map(link => link.sheet.cssRules.length)");
        Assert.NotEmpty(rules);
        Assert.DoesNotContain(0, rules);
        var assets = responses.Where(response => response.Request.ResourceType is "script" or "stylesheet").ToList();
        Assert.NotEmpty(assets);
        Assert.All(assets, asset => Assert.True(
            asset.Status == 304 || (asset.Ok && asset.Headers.GetValueOrDefault("content-length") != "0"), asset.Url));
    }
}
