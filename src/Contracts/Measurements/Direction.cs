using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Measurements;

/// <summary>Which way a measured size applies.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<Direction>))]
public enum Direction
{
    /// <summary>From the agent to the target.</summary>
    Forward,

    /// <summary>The answer was as large as the probe, so the size is the smaller of the two directions.</summary>
    Both,
}
