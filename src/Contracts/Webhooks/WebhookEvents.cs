using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Webhooks;

/// <summary>What a webhook is told about.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<WebhookEvents>))]
public enum WebhookEvents
{
    /// <summary>Each change of each path. Only for the generic format.</summary>
    Paths,

    Incidents,
}
