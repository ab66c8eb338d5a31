using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>In rising order.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<Severity>))]
public enum Severity
{
    Info,
    Warning,
    Critical,
}
