using System.Globalization;
using PmtuFleet.Contracts.Alerts;

namespace PmtuFleet.Server.Webhooks.Formats;

/// <summary>Alerts for Alertmanager's API v2. Labels are an alert's identity, so all that changes goes in annotations.</summary>
internal static class AlertmanagerFormat
{
    public const string Route = "/api/v2/alerts";

    public static object Render(Message message) => (message.Repeats ?? [message]).SelectMany(Alerts).ToList();

    private static IEnumerable<Dictionary<string, object>> Alerts(Message message)
    {
        // Routes match on severity, so it has to be a label, and a new severity has to end the old alert.
        if (message.FormerSeverity is { } former)
        {
            yield return Alert(message, former, ended: true);
        }

        yield return Alert(message, message.Severity, message.Ends());
    }

    private static Dictionary<string, object> Alert(Message message, Severity severity, bool ended)
    {
        var incident = message.Incident;
        var startsAt = incident?.StartedAt ?? message.At;
        var alert = new Dictionary<string, object>
        {
            ["labels"] = Present(
                ("alertname", $"Pmtu{incident?.Kind.ToString() ?? "Test"}"),
                ("service", "pmtufleet"),
                ("severity", severity.ToString().ToLowerInvariant()),
                ("incident", message.Key)),
            ["annotations"] = Present(
                ("summary", message.Summary),
                ("paths", incident?.Paths),
                ("previous_mtu", incident?.PreviousMtu),
                ("path_mtu", incident?.PathMtu),
                ("bottleneck", incident?.Bottleneck?.Address)),
            ["startsAt"] = startsAt.UtcDateTime,
            ["generatorURL"] = message.Url,
        };
        if (ended)
        {
            // Alertmanager refuses an alert that ends before it starts.
            alert["endsAt"] = (message.At > startsAt ? message.At : startsAt).UtcDateTime;
        }

        return alert;
    }

    private static Dictionary<string, string?> Present(params (string Name, object? Value)[] fields) => fields
        .Where(field => field.Value is not null)
        .ToDictionary(field => field.Name, field => Convert.ToString(field.Value, CultureInfo.InvariantCulture));
}
