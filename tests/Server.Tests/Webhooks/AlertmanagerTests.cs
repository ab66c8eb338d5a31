using Microsoft.Extensions.DependencyInjection;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Webhooks;
using PmtuFleet.Server.Incidents;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Webhooks;

public sealed class AlertmanagerTests
{
    private const string Drop = "edge → db fell from 1500 to 1400 after 198.51.100.1";

    [Fact]
    public async Task An_incident_fires_changes_severity_is_repeated_to_one_that_forgot_it_and_resolves()
    {
        using Alertmanager first = new(), second = new();
        await using var server = await RunningServer.StartAsync();
        await PointAtAsync(first);
        var target = await server.PutTargetAsync();
        await using var agent = await ScriptedAgent.StartAsync(server);

        await agent.ReportAsync(Facts.Measured(target, 1500, Verdict.Clear), Facts.Measured(target, 1400));
        await first.ExpectAsync($"warning: {Drop}");
        await agent.ReportAsync(Facts.Measured(target, 1400, Verdict.BlackHole));
        await first.ExpectAsync($"critical: {Drop}; black hole");

        await PointAtAsync(second);
        var job = ActivatorUtilities.CreateInstance<IncidentRepeatJob>(server.Services);
        var writer = server.Services.GetRequiredService<IngestWriter>();
        await Eventually.ReadAsync(() => writer.WriteAsync(job.QueueAsync, Eventually.Cancellation), repeated => repeated == 1);
        await second.ExpectAsync($"critical: {Drop}; black hole");

        await agent.ReportAsync(Facts.Measured(target, 1500, Verdict.Clear));
        await second.ExpectAsync();
        using var test = await server.SendAsync("POST", "webhooks/am/test");
        await second.ExpectAsync("info: A test of the PmtuFleet webhook am");
        Assert.Empty(await server.ListAsync<DeliveryInfo>("webhooks/am/deliveries?state=failed"));

        async Task PointAtAsync(Alertmanager receiver) => await server.PutAsync<WebhookInfo>(
            "webhooks/am", $$"""{"url": "{{await receiver.UrlAsync()}}", "format": "alertmanager"}""");
    }
}
