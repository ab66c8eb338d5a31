using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Targets;

internal sealed class TargetService(IDbContextFactory<FleetDb> database, IngestWriter writer, ConnectedAgents agents)
    : ITargetService
{
    public async Task<Page<Target>> ListAsync(PageRequest page, CancellationToken cancellation)
    {
        var after = page.Key() ?? 0;
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await db.Targets.AsNoTracking().Where(target => target.DeletedAt == null && target.Id > after)
            .OrderBy(target => target.Id)
            .ToPageAsync(page, target => target.Id, target => target.ToTarget(), cancellation);
    }

    public async Task<Target?> FindAsync(string name, CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return (await FindRowAsync(db, name, cancellation))?.ToTarget();
    }

    public async Task<Target> AddAsync(TargetSpec spec, CancellationToken cancellation) =>
        (await SaveAsync(spec, replace: false, cancellation)).Target;

    public Task<(Target Target, bool Created)> PutAsync(TargetSpec spec, CancellationToken cancellation) =>
        SaveAsync(spec, replace: true, cancellation);

    public Task<bool> DeleteAsync(string name, CancellationToken cancellation) => writer.WriteAsync(async batch =>
    {
        if (await FindRowAsync(batch.Db, name, CancellationToken.None) is not { } row)
        {
            return false;
        }

        row.DeletedAt = batch.Now;
        await AnnounceAsync(batch, row);
        return true;
    }, cancellation);

    private async Task<(Target Target, bool Created)> SaveAsync(TargetSpec given, bool replace, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        var spec = TargetValidator.Normalize(given, errors);
        errors.ThrowIfAny();

        var saved = await writer.WriteAsync<(Target, bool)?>(async batch =>
        {
            var existing = await FindRowAsync(batch.Db, spec.Name!, CancellationToken.None);
            if (existing is not null && !replace)
            {
                return null;
            }

            var row = existing ?? batch.Db.Add(new TargetRow { Name = spec.Name!, Spec = spec }).Entity;
            row.Update(spec);
            await AnnounceAsync(batch, row);
            return (row.ToTarget(), existing is null);
        }, cancellation);
        return saved ?? throw new ConflictException($"A target named '{spec.Name}' exists already. Give this one another name.");
    }

    /// <summary>Ends the results of the paths that the change stops, and tells the agents.</summary>
    private async Task AnnounceAsync(WriteBatch batch, TargetRow target)
    {
        await batch.Db.SaveChangesAsync();
        var paths = await batch.Db.Paths.Include(path => path.Agent)
            .Where(path => path.TargetId == target.Id && !path.Retired).ToListAsync();
        foreach (var path in paths)
        {
            if (!target.Selects(path.Agent.Labels) || !target.Covers(path.Family))
            {
                batch.HistoryOf(path, batch.Now).Stop(PathEventKind.Retired);
            }
            else if (target.Paused && path.Verdict is not null)
            {
                batch.HistoryOf(path, batch.Now).Stop(PathEventKind.Paused);
            }
        }

        batch.AfterCommit(() => agents.Announce(target));
    }

    private static Task<TargetRow?> FindRowAsync(FleetDb db, string name, CancellationToken cancellation) =>
        db.Targets.SingleOrDefaultAsync(target => target.Name == name && target.DeletedAt == null, cancellation);
}
