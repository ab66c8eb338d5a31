using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Cluster;
using PmtuFleet.Server.Paths;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Ingest;

/// <summary>One transaction, shared by the writes that were waiting when it began.</summary>
internal sealed class WriteBatch : IDisposable
{
    private readonly List<Action> _afterCommit = [];
    private readonly HashSet<Signal> _signals = [];
    private bool _visible;

    public WriteBatch(Database database, FleetDb db, DateTimeOffset now)
    {
        (Db, Now, Paths) = (db, now, new PathLedger(database, db));
        db.ChangeTracker.StateChanged += NoteEdit;
    }

    /// <summary>Saved once at the end. A write whose query must see an earlier write's changes saves first.</summary>
    public FleetDb Db { get; }

    public DateTimeOffset Now { get; }

    public PathLedger Paths { get; }

    public AlertWork Alerts { get; } = new();

    public IReadOnlyCollection<Signal> Signals => _visible ? [.. _signals, new Signal.Changed()] : _signals;

    /// <summary>Says that there is something that an open page should show at once. Heartbeats alone are not.</summary>
    public void Show() => _visible = true;

    /// <summary>Tells every server, this one too, once the transaction has committed.</summary>
    public void Signal(Signal signal) => _signals.Add(signal);

    /// <summary>Reads in one query what each write would otherwise look up for itself.</summary>
    public Task LoadAgentsAsync(long[] ids) =>
        ids.Length < 2 ? Task.CompletedTask : Db.Agents.Where(agent => EF.Parameter(ids).Contains(agent.Id)).LoadAsync();

    /// <param name="path">A tracked row, or one from <see cref="Paths"/>.</param>
    /// <param name="at">When the change happened.</param>
    /// <param name="late">True when it comes from a spool that is being replayed.</param>
    public PathHistory HistoryOf(PathRow path, DateTimeOffset at, bool late = false)
    {
        Show();
        Paths.Touch(path);
        return new PathHistory(
            path, at, Paths.Record, seen => Alerts.Observations.Add(late ? seen with { Late = true } : seen));
    }

    /// <summary>Defers what must not happen if the transaction fails. The action must not block or throw.</summary>
    public void AfterCommit(Action action)
    {
        Show();
        _afterCommit.Add(action);
    }

    /// <summary>To be called once, after the last write. Returns how many rows were written.</summary>
    public async Task<int> SaveAsync()
    {
        var saved = await Db.SaveChangesAsync() + await Paths.SaveAsync();
        await Paths.HandOverAsync(Alerts.Observations);
        return saved;
    }

    public void Committed(Signals signals)
    {
        _afterCommit.ForEach(action => action());
        foreach (var signal in Signals)
        {
            signals.Raise(signal);
        }
    }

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
