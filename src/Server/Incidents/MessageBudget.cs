using PmtuFleet.Contracts.Alerts;
using PmtuFleet.Contracts.Incidents;

namespace PmtuFleet.Server.Incidents;

/// <summary>
/// Spends an incident's five messages: one opens it, two may update it, one more is kept for worse news, and one resolves it.
/// </summary>
internal static class MessageBudget
{
    private const int WithUpdates = 3;
    private const int WithWorseNews = 4;

    /// <summary>By then each path at the default interval has been probed and searched.</summary>
    private static readonly TimeSpan FirstUpdate = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan SecondUpdate = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan WorseNews = TimeSpan.FromSeconds(5);

    /// <summary>What gets worse this long after the last message is a new fault, and is told whatever has been spent.</summary>
    private static readonly TimeSpan NewFault = TimeSpan.FromHours(1);

    /// <summary>When the webhook is to get an update. Null when it is to get none.</summary>
    public static DateTimeOffset? UpdateAt(NoticeRow notice, IncidentInfo now)
    {
        var told = notice.Last.Incident!;
        if (now.State != AlertState.Firing)
        {
            return null;
        }

        if (now.Severity > told.Severity || now.PathMtu < told.PathMtu || told.State == AlertState.Acknowledged)
        {
            return notice.SentAt + (notice.Sent < WithWorseNews ? WorseNews : NewFault);
        }

        return now.Summary != told.Summary && notice.Sent < WithUpdates
            ? notice.SentAt + (notice.Last.Type == Webhooks.MessageTypes.IncidentOpened ? FirstUpdate : SecondUpdate)
            : null;
    }
}
