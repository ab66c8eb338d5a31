using PmtuFleet.Server.Paths;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Ingest;

/// <summary>One transaction, shared by the writes that were waiting when it began.</summary>
internal sealed class WriteBatch(FleetDb db, DateTimeOffset now)
{
    private readonly List<Action> _afterCommit = [];

    /// <summary>Saved once at the end. A write whose query must see an earlier write's changes saves first.</summary>
    public FleetDb Db => db;

    public DateTimeOffset Now => now;

    /// <summary>Paths that this batch has read or made, which a query would miss until they are saved.</summary>
    public Dictionary<PathKey, PathRow> Paths { get; } = [];

    /// <summary>True once there is something that an open page should show at once. Heartbeats alone are not.</summary>
    public bool Visible { get; private set; }

    public PathHistory HistoryOf(PathRow path, DateTimeOffset at)
    {
        Visible = true;
        return new PathHistory(path, at, row => db.PathEvents.Add(row));
    }

    /// <summary>Defers what must not happen if the transaction fails. The action must not block or throw.</summary>
    public void AfterCommit(Action action)
    {
        Visible = true;
        _afterCommit.Add(action);
    }

    public void Committed() => _afterCommit.ForEach(action => action());
}
