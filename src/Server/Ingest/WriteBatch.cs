using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Paths;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Ingest;

/// <summary>One transaction, shared by the writes that were waiting when it began.</summary>
internal sealed class WriteBatch : IDisposable
{
    private readonly List<Action> _afterCommit = [];

    public WriteBatch(FleetDb db, DateTimeOffset now)
    {
        (Db, Now) = (db, now);
        db.ChangeTracker.StateChanged += NoteEdit;
    }

    /// <summary>Saved once at the end. A write whose query must see an earlier write's changes saves first.</summary>
    public FleetDb Db { get; }

    public DateTimeOffset Now { get; }

    /// <summary>Paths that this batch has read or made, which a query would miss until they are saved.</summary>
    public Dictionary<PathKey, PathRow> Paths { get; } = [];

    public AlertWork Alerts { get; } = new();

    /// <summary>True once there is something that an open page should show at once. Heartbeats alone are not.</summary>
    public bool Visible { get; private set; }

    public void Show() => Visible = true;

    /// <param name="path">A tracked row.</param>
    /// <param name="at">When the change happened.</param>
    /// <param name="late">True when it comes from a spool that is being replayed.</param>
    public PathHistory HistoryOf(PathRow path, DateTimeOffset at, bool late = false)
    {
        Visible = true;
        return new PathHistory(
            path, at, row => Db.PathEvents.Add(row), seen => Alerts.Observations.Add(late ? seen with { Late = true } : seen));
    }

    /// <summary>Defers what must not happen if the transaction fails. The action must not block or throw.</summary>
    public void AfterCommit(Action action)
    {
        Visible = true;
        _afterCommit.Add(action);
    }

    public void Committed() => _afterCommit.ForEach(action => action());

    public void Dispose() => Db.ChangeTracker.StateChanged -= NoteEdit;

    // However a target is edited or an agent revoked, its alerts are judged again, so no writer can forget to ask for that.
    private void NoteEdit(object? sender, EntityStateChangedEventArgs change)
    {
        if (change is { NewState: EntityState.Modified, Entry.Entity: TargetRow target })
        {
            Alerts.EditedTargets.Add(target.Id);
        }
        else if (change is { NewState: EntityState.Modified, Entry.Entity: AgentRow { RevokedAt: not null } revoked })
        {
            Alerts.Observations.Add(Observation.Of(revoked, Now));
        }
    }
}
