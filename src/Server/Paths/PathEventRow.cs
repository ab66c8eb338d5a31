using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;

namespace PmtuFleet.Server.Paths;

/// <summary>
/// An entry in a path's history. It holds the result in force after it, so any one row tells how the path stood.
/// </summary>
[Index(nameof(PathId), nameof(Id))]
internal sealed class PathEventRow
{
    public long Id { get; set; }

    public long PathId { get; set; }

    public PathRow Path { get; set; } = null!;

    public DateTimeOffset At { get; set; }

    public PathEventKind Kind { get; set; }

    public PathState State { get; set; }

    public int? PathMtu { get; set; }

    public int? PreviousMtu { get; set; }

    public int? ReverseMtu { get; set; }

    public Verdict? Verdict { get; set; }

    public bool InBlackHole { get; set; }

    public Bottleneck? Bottleneck { get; set; }

    public string? Detail { get; set; }

    public PathEvent ToEvent() => new(Id, At, Kind, State, PathMtu, PreviousMtu, Verdict, Bottleneck, Detail, ReverseMtu);
}
