using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Webhooks;

/// <summary>How a message stands.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<DeliveryState>))]
public enum DeliveryState
{
    Pending,
    Delivered,

    /// <summary>Given up: the receiver refused this message for good, or stayed away too long.</summary>
    Failed,
}
