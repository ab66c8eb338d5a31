using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Paths;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Webhooks;

namespace PmtuFleet.Server.Cluster;

/// <summary>Says who acts on each signal, whether it comes from this server or another.</summary>
internal sealed class SignalRouter(
    Signals signals, ChangeFeed changes, IngestWriter writer, ConnectedAgents agents, WebhookDispatcher webhooks,
    PathReadings readings, Listening listening) : BackgroundService
{
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        signals.Raised += Route;
        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        signals is SharedSignals shared ? shared.ListenAsync(stoppingToken) : Task.CompletedTask;

    private void Route(Signal signal)
    {
        switch (signal)
        {
            case Signal.Changed:
                changes.Publish();
                break;
            case Signal.TargetsChanged:
                writer.RefreshTargets();
                break;
            case Signal.CutOff(var agentId):
                agents.CutOff(agentId);
                break;
            case Signal.ProbeNow(var agentId, var targetId):
                agents.ProbeNow(agentId, targetId);
                break;
            case Signal.Deliver(var webhookId, var retryNow):
                webhooks.Wake(webhookId, retryNow);
                break;
            case Signal.Readings(var agentId, var paths):
                readings.Update(agentId, paths);
                break;
            case Signal.Alive(var server) when server != signals.Server:
                listening.Hear(server);
                break;
        }
    }
}
