using System.Text.Json;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests;

/// <summary>A server with one of everything and a path of each verdict, in which all text from outside is markup.</summary>
public sealed class MarkupFleet(Chromium chromium) : IAsyncLifetime
{
    private readonly Receiver _receiver = new();
    private ScriptedAgent _agent;

    internal Visit Visit { get; private set; }

    public static string Markup(string whose) => $"\"'><img src=x onerror=alert(1)>&amp;{whose}";

    public async ValueTask InitializeAsync()
    {
        Visit = await Visit.SignedInAsync(chromium);
        var labels = new Dictionary<string, string> { [Markup("key")] = Markup("value") };
        await PutAsync("webhooks", "webhook", new { url = _receiver.Url, format = "slack" });
        await PutAsync("rules", "rule", new { labels, minDrop = 8, webhooks = new[] { Markup("webhook") } });
        await PutAsync("meshes", "mesh", new { agents = labels });
        await PutAsync("maintenance-windows", "window", new { cron = "0 2 * * SUN", durationSeconds = 60, target = "none" });
        var silence = JsonSerializer.Serialize(new { target = "none", durationSeconds = 3600, comment = Markup("comment") });
        (await Visit.Server.SendAsync("POST", "silences", silence)).EnsureSuccessStatusCode();
        await Visit.Server.IssueAsync(new { kind = "join", name = Markup("token"), agentNames = new[] { Markup("agent") } });
        await Visit.Server.PutUserAsync(Markup("user"), "viewer", Tab.Password);

        var target = await Visit.Server.PutTargetAsync(
            Markup("target"), JsonSerializer.Serialize(new { host = Facts.Address, labels, expectedMtu = 1500 }));
        _agent = await ScriptedAgent.StartAsync(Visit.Server, Markup("agent"), labels);
        await _agent.ReportAsync(Facts.Measured(target, 1500, Verdict.Clear));
        var drop = Facts.Measured(target, 1450, Verdict.BlackHole);
        await _agent.ReportAsync(drop with { Measurement = InFull(drop.Measurement) });

        foreach (var verdict in Enum.GetValues<Verdict>().Except([Verdict.BlackHole]))
        {
            var size = verdict is Verdict.Unreachable or Verdict.Inconclusive ? (int?)null : 1400;
            await _agent.ReportAsync(Facts.Measured(await Visit.Server.PutTargetAsync($"{verdict}"), size, verdict));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (_agent?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (Visit?.DisposeAsync() ?? ValueTask.CompletedTask);
        await _receiver.DisposeAsync();
    }

    private static Measurement InFull(Measurement result) => result with
    {
        TcpMss = 1410,
        Findings = [new("ptbMissing", Markup("finding"), Markup("advice"))],
        Hops = [new(1, Markup("router"), 1500), new(2, result.Bottleneck.Address, 1500), new(3, Facts.Address, 1450)],
        Trace = [.. Enum.GetValues<ProbeOutcome>().Select(
            outcome => new ProbeRecord(1, 1500, outcome) { From = Markup("router") })],
    };

    private Task<JsonElement> PutAsync(string route, string whose, object body) =>
        Visit.Server.PutAsync<JsonElement>($"{route}/{Uri.EscapeDataString(Markup(whose))}", JsonSerializer.Serialize(body));
}
