using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Alerts;
using PmtuFleet.Contracts.Incidents;
using PmtuFleet.Server.Alerts;
using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Webhooks;
using PmtuFleet.Server.Webhooks.Formats;

namespace PmtuFleet.Server.Incidents;

/// <summary>Compares an incident with what each webhook was last told of it, and queues the difference.</summary>
internal sealed class IncidentNotifier(WriteBatch batch, IReadOnlyList<WebhookRow> webhooks, string serverUrl)
{
    private Dictionary<(long Incident, long Webhook), NoticeRow> _notices = [];

    public async Task LoadAsync(List<long> incidentIds) => _notices = await batch.Db.IncidentNotices
        .Where(notice => EF.Parameter(incidentIds).Contains(notice.IncidentId))
        .ToDictionaryAsync(notice => (notice.IncidentId, notice.WebhookId));

    /// <summary>Returns when a message that has to wait is due.</summary>
    public DateTimeOffset? Announce(IncidentRow incident, IReadOnlyList<AlertRow> members)
    {
        var audible = members.Where(alert => alert is { IsOpen: true, Hold: Hold.None }).ToList();
        var waits = new List<DateTimeOffset?>();
        foreach (var webhook in webhooks)
        {
            var notice = _notices.GetValueOrDefault((incident.Id, webhook.Id));
            if (notice is not null && incident.State == AlertState.Resolved)
            {
                Close(incident, webhook, notice);
            }
            else if (notice?.Last.Incident!.State == AlertState.Firing && incident.State == AlertState.Acknowledged)
            {
                Acknowledge(incident, webhook, notice);
            }
            else if (audible.Exists(alert => alert.Webhooks?.Contains(webhook.Name) ?? true))
            {
                waits.Add(OpenOrUpdate(incident, webhook, notice));
            }
        }

        return waits.Min();
    }

    private DateTimeOffset? OpenOrUpdate(IncidentRow incident, WebhookRow webhook, NoticeRow? notice)
    {
        // Nobody is paged for what someone is already at work on.
        var dueAt = notice is not null ? MessageBudget.UpdateAt(notice, incident.Info!)
            : incident.State == AlertState.Firing ? incident.NotBefore
            : null;
        if (!(dueAt <= batch.Now))
        {
            return dueAt;
        }

        var message = Describe(incident, notice is null ? MessageTypes.IncidentOpened : MessageTypes.IncidentUpdated) with
        {
            FormerSeverity = notice?.Last.Severity == incident.Severity ? null : notice?.Last.Severity,
        };
        notice ??= _notices[(incident.Id, webhook.Id)] =
            batch.Db.Add(new NoticeRow { IncidentId = incident.Id, WebhookId = webhook.Id, Last = message }).Entity;
        (notice.Last, notice.SentAt, notice.Sent) = (message, batch.Now, notice.Sent + 1);
        Send(incident, webhook, message);
        return null;
    }

    private void Acknowledge(IncidentRow incident, WebhookRow webhook, NoticeRow notice)
    {
        notice.Last = Describe(incident, MessageTypes.IncidentAcknowledged) with { Severity = notice.Last.Severity };
        if (!Receivers.IsChat(webhook.Format))
        {
            Send(incident, webhook, notice.Last);
        }
    }

    private void Close(IncidentRow incident, WebhookRow webhook, NoticeRow notice)
    {
        batch.Db.Remove(notice);
        var whole = incident.MergedInto?.Root();
        if (whole is null || !Receivers.IsChat(webhook.Format))
        {
            var message = Describe(incident, whole is null ? MessageTypes.IncidentResolved : MessageTypes.IncidentMerged);
            Send(incident, webhook, message with { Severity = notice.Last.Severity, MergedInto = whole?.Id });
            notice.Sent++;
        }

        if (whole is not null && _notices.GetValueOrDefault((whole.Id, webhook.Id)) is { } continued)
        {
            continued.Sent += notice.Sent;
        }
    }

    private Message Describe(IncidentRow incident, string type) => new(
        type, type == MessageTypes.IncidentOpened ? incident.StartedAt : incident.ResolvedAt ?? batch.Now, incident.Key,
        incident.Severity, incident.Info!.Summary, $"{serverUrl}/incidents/{incident.Id}")
    {
        Incident = incident.Info,
    };

    private void Send(IncidentRow incident, WebhookRow webhook, Message message)
    {
        Outbox.Queue(batch, webhook.Id, message);
        batch.Db.Add(
            IncidentEntryRow.Of(incident, batch.Now, IncidentEntryKind.Notified, $"Queued {message.Type} for {webhook.Name}"));
    }
}
