using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>What is wrong.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<AlertKind>))]
public enum AlertKind
{
    /// <summary>The path MTU is under the size that it had before.</summary>
    MtuDropped,

    /// <summary>The path MTU is under the target's <c>expectedMtu</c>.</summary>
    BelowExpected,

    BlackHole,
    NarrowerReturnPath,
    Unreachable,

    /// <summary>The one kind that is about an agent and not a path.</summary>
    AgentSilent,
}
