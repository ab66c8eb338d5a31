using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Paths;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Ingest;

/// <summary>
/// The paths that agents report on in one transaction, and all the history that it adds. These are nearly all the rows that
/// the server writes, so they go by prepared statements. Only a path that an alert needs is handed to the change tracker.
/// </summary>
internal sealed class PathLedger(Database database, FleetDb db)
{
    private readonly Dictionary<PathKey, PathRow> _paths = [];
    private readonly HashSet<PathRow> _untracked = [];
    private readonly HashSet<PathRow> _touched = [];
    private readonly List<PathEventRow> _events = [];

    public PathRow? Find(PathKey key) => _paths.GetValueOrDefault(key);

    /// <summary>Reads an agent's paths to these targets, so that <see cref="Find"/> has them.</summary>
    public Task LoadAsync(AgentRow agent, long[] targetIds) => LoadAsync(
        agent, db.Paths.Where(path => path.AgentId == agent.Id && EF.Parameter(targetIds).Contains(path.TargetId)));

    /// <summary>All of an agent's paths that are not retired, as they stand in this transaction.</summary>
    public async Task<List<PathRow>> ReadLiveAsync(AgentRow agent)
    {
        await LoadAsync(agent, db.Paths.Where(path => path.AgentId == agent.Id && !path.Retired));
        return [.. _paths.Values.Where(path => path.AgentId == agent.Id && !path.Retired)];
    }

    /// <summary>It has no id until it is saved.</summary>
    public PathRow Add(PathRow path)
    {
        _untracked.Add(path);
        return _paths[path.Key] = path;
    }

    public void Touch(PathRow path) => _touched.Add(path);

    public void Record(PathEventRow row) => _events.Add(row);

    /// <summary>To be called once the change tracker has saved. Returns how many rows were written.</summary>
    public async Task<int> SaveAsync()
    {
        List<PathRow> changed = [.. _touched.Where(path => path.Id != 0 && _untracked.Contains(path)).OrderBy(path => path.Id)];
        if (_paths.Values.Where(path => path.Id == 0).ToList() is [_, ..] added)
        {
            var paths = Table.Of<PathRow>(db);
            var first = await database.ReserveIdsAsync(db, paths, added.Count);
            added.ForEach(path => path.Id = first++);
            await database.InsertAsync(db, paths, paths.ValuesOf(added));
        }

        if (changed.Count > 0)
        {
            // Writing a column of an index rewrites that index, even with the same value.
            var paths = Table.Of<PathRow>(db, nameof(PathRow.AgentId), nameof(PathRow.TargetId), nameof(PathRow.Family));
            await database.ExecuteAsync(db, paths.Update, paths, paths.ValuesOf(changed));
        }

        if (_touched.Where(path => path.NewMeasurement is not null).Select(MeasurementRow.Of).ToList() is [_, ..] measured)
        {
            var measurements = Table.Of<MeasurementRow>(db);
            await database.ExecuteAsync(db, measurements.Upsert, measurements, measurements.ValuesOf(measured));
        }

        if (_events.Count > 0)
        {
            _events.ForEach(row => row.PathId = row.Path.Id);
            var events = Table.Of<PathEventRow>(db, nameof(PathEventRow.Id));
            await database.InsertAsync(db, events, events.ValuesOf(_events));
        }

        return changed.Count + _events.Count;
    }

    /// <summary>Drops the observations of healthy paths that have no alert, and has the other paths tracked.</summary>
    public async Task HandOverAsync(List<Observation> observations)
    {
        var mine = observations.FindAll(seen => seen.Path is { } path && _untracked.Contains(path));
        if (mine.Count == 0)
        {
            return;
        }

        var ids = mine.Select(seen => (long?)seen.Path!.Id).Distinct().ToList();
        var wanted = await db.Alerts.Where(alert => alert.EndedAt == null && EF.Parameter(ids).Contains(alert.PathId))
            .Select(alert => alert.PathId!.Value).ToHashSetAsync();
        wanted.UnionWith(mine.Where(seen => seen.Path!.Target is null || Condition.IsNews(seen)).Select(seen => seen.Path!.Id));
        observations.RemoveAll(seen => seen.Path is { } path && _untracked.Contains(path) && !wanted.Contains(path.Id));
        db.AttachRange(mine.Select(seen => seen.Path!).Where(path => wanted.Contains(path.Id)).Distinct());
    }

    private async Task LoadAsync(AgentRow agent, IQueryable<PathRow> query)
    {
        await foreach (var path in query.AsNoTracking().AsAsyncEnumerable())
        {
            if (_paths.TryAdd(path.Key, path))
            {
                path.Agent = agent;
                _untracked.Add(path);
            }
        }
    }
}
