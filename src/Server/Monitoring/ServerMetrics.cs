using System.Diagnostics.Metrics;
using PmtuFleet.Server.Agents;

namespace PmtuFleet.Server.Monitoring;

/// <summary>The server's own figures, for <c>/metrics</c>.</summary>
internal sealed class ServerMetrics
{
    public const string MeterName = "PmtuFleet";

    public ServerMetrics(IMeterFactory meters, ConnectedAgents agents)
    {
        var meter = meters.Create(MeterName);
        meter.CreateObservableGauge("pmtu.agents.connected", () => agents.Count, description: "Agents connected to this server.");
        EventsIngested = meter.CreateCounter<long>("pmtu.events.ingested", description: "Agent events committed.");
        WebhookAttempts = meter.CreateCounter<long>(
            "pmtu.webhook.attempts", description: "Tries to deliver a message, by outcome.");
    }

    public Counter<long> EventsIngested { get; }

    public Counter<long> WebhookAttempts { get; }
}
