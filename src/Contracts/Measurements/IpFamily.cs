using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Measurements;

/// <summary>The address family of one path.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<IpFamily>))]
public enum IpFamily
{
    Ipv4,
    Ipv6,
}
