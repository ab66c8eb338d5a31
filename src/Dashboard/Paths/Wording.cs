using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Dashboard.Parts;

namespace PmtuFleet.Dashboard.Paths;

/// <summary>Puts facts about a path into words.</summary>
internal static class Wording
{
    private const string Unknown = "–";

    public static string Size(int? size) => size is null ? Unknown : $"{size}";

    public static string? SizeNote(PathInfo path) =>
        path.Stale ? "stale"
        : path is { PathMtu: null, LastMtu: { } last } ? $"was {last}"
        : path.PathMtu < path.ExpectedMtu ? $"expected {path.ExpectedMtu}"
        : null;

    public static string Milliseconds(double? time) => time is null ? Unknown : time < 10 ? $"{time:0.00} ms" : $"{time:0} ms";

    public static string Percent(double? share) => share is null ? Unknown : $"{share * 100:0.#}%";

    public static string Of(IpFamily family) => family == IpFamily.Ipv4 ? "IPv4" : "IPv6";

    public static string Of(PathState state) =>
        state == PathState.SearchComplete ? "search complete" : $"{state}".ToLowerInvariant();

    public static string Of(Bottleneck? bottleneck) => bottleneck switch
    {
        null => "",
        { Hop: 0, NextHop: > 1 } => $"Before hop {bottleneck.NextHop}",
        { Hop: 0 } => "Before the first router",
        { Address: null } => $"After hop {bottleneck.Hop}",
        _ => $"After hop {bottleneck.Hop}, {bottleneck.Address}",
    };

    public static string Of(PathEvent change) => change switch
    {
        { Kind: PathEventKind.MtuChanged, PreviousMtu: null } => $"Measured {change.PathMtu}",
        { Kind: PathEventKind.MtuChanged } =>
            $"{(change.PathMtu < change.PreviousMtu ? "Fell" : "Rose")} from {change.PreviousMtu} to {change.PathMtu}",
        { Kind: PathEventKind.VerdictChanged, Verdict: { } verdict } => $"Verdict: {Look.Of(verdict).Label.ToLowerInvariant()}",
        { Kind: PathEventKind.StateChanged } => $"State: {Of(change.State)}",
        { Kind: PathEventKind.MtuUnknown } => "The search gave no size",
        { Kind: PathEventKind.MtuConfirmed } => $"Confirmed {change.PathMtu}",
        { Kind: PathEventKind.BottleneckChanged } => $"The bottleneck moved. {Of(change.Bottleneck)}",
        { Kind: PathEventKind.AddressChanged } => $"The address changed: {change.Detail}",
        { Kind: PathEventKind.ProblemEnded } => "The problem ended",
        { Kind: PathEventKind.Retired } => "No longer measured",
        _ => change.Detail ?? $"{change.Kind}",
    };
}
