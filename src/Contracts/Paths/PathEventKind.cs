using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Paths;

/// <summary>What happened to a path.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<PathEventKind>))]
public enum PathEventKind
{
    StateChanged,

    /// <summary>A new settled size. It has no previous size when there is none that it can be compared with.</summary>
    MtuChanged,

    VerdictChanged,

    /// <summary>The verdict stands, but the search gave no size.</summary>
    MtuUnknown,

    /// <summary>The last settled size, which was unknown or in doubt, is proved again.</summary>
    MtuConfirmed,

    /// <summary>The way back has a new size.</summary>
    ReverseMtuChanged,

    BottleneckChanged,
    AddressChanged,
    ProblemFound,
    ProblemEnded,

    /// <summary>The agent's spool overflowed, so changes may be missing before this.</summary>
    Gap,

    Paused,
    Retired,
}
