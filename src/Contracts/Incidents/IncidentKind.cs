using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Incidents;

/// <summary>Alerts are grouped only within one of these.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<IncidentKind>))]
public enum IncidentKind
{
    /// <summary>Drops, black holes and sizes under the expected.</summary>
    NarrowPath,

    NarrowerReturnPath,
    Unreachable,
    AgentSilent,
}
