using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Measurements;

/// <summary>What a path's size means for its traffic.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<Verdict>))]
public enum Verdict
{
    /// <summary>The path carries all that the local interface can send.</summary>
    Clear,

    /// <summary>It is narrower, and a Packet Too Big (PTB) says so in a way that lets a host recover.</summary>
    Signalled,

    /// <summary>It is narrower, and a packet one byte too large draws no PTB, or one that claims too much.</summary>
    BlackHole,

    /// <summary>Larger packets arrive only in pieces.</summary>
    Fragmented,

    /// <summary>Small probes fail too.</summary>
    Unreachable,

    /// <summary>Too much loss to tell. The last settled size stands, marked stale.</summary>
    Inconclusive,
}
