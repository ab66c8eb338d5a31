using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Measurements;

/// <summary>The states of RFC 8899, section 5.2.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<PathState>))]
public enum PathState
{
    Disabled,
    Base,
    Searching,
    SearchComplete,
    Error,
}
