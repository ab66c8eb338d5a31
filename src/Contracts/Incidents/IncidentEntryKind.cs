using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Incidents;

/// <summary>What happened to an incident.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<IncidentEntryKind>))]
public enum IncidentEntryKind
{
    Opened,

    /// <summary>Paths joined or recovered, or the size or the bottleneck changed.</summary>
    Changed,

    /// <summary>Another incident turned out to be the same fault.</summary>
    Merged,

    /// <summary>A message was queued for a webhook.</summary>
    Notified,

    Acknowledged,
    Silenced,
    Resolved,
}
