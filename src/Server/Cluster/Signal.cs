using System.Text.Json.Serialization;
using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Server.Cluster;

/// <summary>
/// What every server should know once a transaction has committed. The database holds the truth, so a signal that is lost
/// costs only time.
/// </summary>
[JsonDerivedType(typeof(Changed), nameof(Changed))]
[JsonDerivedType(typeof(TargetsChanged), nameof(TargetsChanged))]
[JsonDerivedType(typeof(CutOff), nameof(CutOff))]
[JsonDerivedType(typeof(ProbeNow), nameof(ProbeNow))]
[JsonDerivedType(typeof(Deliver), nameof(Deliver))]
[JsonDerivedType(typeof(Readings), nameof(Readings))]
[JsonDerivedType(typeof(Alive), nameof(Alive))]
internal abstract record Signal
{
    /// <summary>There is something that an open page should show.</summary>
    internal sealed record Changed : Signal;

    internal sealed record TargetsChanged : Signal;

    internal sealed record CutOff(long AgentId) : Signal;

    internal sealed record ProbeNow(long AgentId, long TargetId) : Signal;

    /// <summary>A webhook has something new. Only <paramref name="RetryNow"/> cuts short a wait between attempts.</summary>
    internal sealed record Deliver(long WebhookId, bool RetryNow) : Signal;

    internal sealed record Readings(long AgentId, PathHealth[] Paths) : Signal;

    internal sealed record Alive(Guid Server) : Signal;
}
