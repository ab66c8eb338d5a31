using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>Why an alert ended. Only <see cref="Recovered"/> says that the network got better.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<Resolution>))]
public enum Resolution
{
    Recovered,

    /// <summary>An operator accepted the condition as normal.</summary>
    Accepted,

    /// <summary>The target was paused or deleted, or no longer selects the agent; or the agent was revoked.</summary>
    NotMeasured,

    /// <summary>The target's address, its settings or a rule changed, so the alert no longer applies.</summary>
    Superseded,
}
