using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Server.Paths;

namespace PmtuFleet.Server.Webhooks;

/// <summary>
/// A change worth telling, with the path as it stood at that moment. Of <c>Path</c>, only the names and the id are read.
/// </summary>
internal sealed record Notification(
    string Type, DateTimeOffset At, PathRow Path, string? Address, int? PreviousMtu, int? PathMtu, Verdict? Verdict,
    Bottleneck? Bottleneck)
{
    public const string Dropped = "pmtu.dropped";
    public const string Recovered = "pmtu.recovered";
    public const string BlackHoleDetected = "blackhole.detected";
    public const string BlackHoleCleared = "blackhole.cleared";

    public static Notification About(PathRow path, string type, DateTimeOffset at, int? previousMtu) =>
        new(type, at, path, path.Address, previousMtu, path.PathMtu, path.Verdict, path.Bottleneck);
}
