using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;

namespace PmtuFleet.Server.Paths;

/// <summary>Works out a path's status in the database, so that lists can be filtered, ordered and counted by it.</summary>
internal static class PathQueries
{
    /// <summary>Leaves room for every id below a rank, so that the two make one sort key.</summary>
    private const long RankStep = 1L << 48;

    public static IQueryable<PathView> ToViews(this IQueryable<PathRow> paths, bool worstFirst = false) =>
        from path in paths.AsNoTracking()
        let status = path.Retired ? PathStatus.Retired
            : path.Target.Paused ? PathStatus.Paused
            : !path.Agent.Online ? PathStatus.NoData
            : path.Verdict != null ? PathStatus.Measured
            : path.Problem != null ? PathStatus.Problem
            : PathStatus.Pending
        let rank = path.Retired || path.Target.Paused ? 9
            : !path.Agent.Online ? 3
            : path.Verdict == Verdict.BlackHole ? 0
            : path.Verdict == Verdict.Unreachable ? 1
            : path.Problem != null ? 2
            : path.Verdict == Verdict.Fragmented ? 4
            : path.Verdict == Verdict.Inconclusive ? 5
            : path.Verdict == Verdict.Signalled ? 6
            : path.Verdict == null ? 7
            : 8
        select new PathView
        {
            Key = (worstFirst ? rank * RankStep : 0) + path.Id,
            Id = path.Id,
            AgentId = path.AgentId,
            Agent = path.Agent.Name,
            AgentSeenAt = path.Agent.LastSeenAt,
            TargetId = path.TargetId,
            Target = path.Target.Name,
            Mesh = path.Target.Mesh,
            Peer = path.Target.Peer,
            ExpectedMtu = path.Target.ExpectedMtu,
            Family = path.Family,
            Address = path.Address,
            Status = status,
            State = path.State,
            Verdict = path.Verdict,
            PathMtu = path.PathMtu,
            ReverseMtu = path.ReverseMtu,
            LastMtu = path.LastMtu,
            Stale = path.Stale,
            Bottleneck = path.Bottleneck,
            Problem = path.Problem,
            ChangedAt = path.ChangedAt,
            MeasuredAt = path.MeasuredAt,
        };

    public static IQueryable<PathView> Matching(this IQueryable<PathView> paths, PathFilter filter)
    {
        paths = filter.Status is { } status
            ? paths.Where(path => path.Status == status)
            : paths.Where(path => path.Status != PathStatus.Retired);
        if (filter.Verdict is { } verdict)
        {
            paths = paths.Where(path => path.Status == PathStatus.Measured && path.Verdict == verdict);
        }

        if (filter.Family is { } family)
        {
            paths = paths.Where(path => path.Family == family);
        }

        if (!string.IsNullOrEmpty(filter.Target))
        {
            paths = paths.Where(path => path.Target == filter.Target);
        }

        if (!string.IsNullOrEmpty(filter.Mesh))
        {
            paths = paths.Where(path => path.Mesh == filter.Mesh);
        }

        if (!string.IsNullOrEmpty(filter.Agent))
        {
            paths = paths.Where(path => path.Agent == filter.Agent);
        }

        if (!string.IsNullOrWhiteSpace(filter.Search))
        {
            // Both databases lower ASCII letters and no others. The calls below run in SQL, where there is no culture.
            var text = string.Concat(filter.Search.Trim().Select(c => char.IsAscii(c) ? char.ToLowerInvariant(c) : c));
#pragma warning disable CA1304, CA1311, CA1862
            paths = paths.Where(path =>
                path.Target.ToLower().Contains(text) || path.Agent.ToLower().Contains(text) || path.Address!.Contains(text));
#pragma warning restore CA1304, CA1311, CA1862
        }

        return paths;
    }
}
