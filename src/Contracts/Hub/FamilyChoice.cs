using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Hub;

/// <summary>Which of a host's address families to measure.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<FamilyChoice>))]
public enum FamilyChoice
{
    /// <summary>Each family in which the host has an address and the agent has a route.</summary>
    Both,
    Ipv4,
    Ipv6,
}
