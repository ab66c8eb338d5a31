using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Measurements;

/// <summary>What became of one probe.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<ProbeOutcome>))]
public enum ProbeOutcome
{
    /// <summary>It reached the target whole.</summary>
    Acknowledged,

    /// <summary>It vanished, while the small control probe behind it came back.</summary>
    Lost,

    /// <summary>Nothing came back, which says nothing about size.</summary>
    NoAnswer,

    /// <summary>A router answered with a Packet Too Big.</summary>
    TooBig,

    /// <summary>It reached the target in pieces.</summary>
    Fragmented,

    /// <summary>Its TTL ran out at a router, which said so.</summary>
    Expired,
}
