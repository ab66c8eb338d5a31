using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Meshes;
using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Meshes;

internal sealed class MeshService(IDbContextFactory<FleetDb> database, IngestWriter writer, MeshTargets targets) : IMeshService
{
    public async Task<Page<Mesh>> ListAsync(PageRequest page, CancellationToken cancellation)
    {
        var after = page.Key() ?? 0;
        await using var db = await database.CreateDbContextAsync(cancellation);
        var agents = await targets.ReadAgentsAsync(db, cancellation);
        return await db.Meshes.AsNoTracking().Where(mesh => mesh.Id > after).OrderBy(mesh => mesh.Id)
            .ToPageAsync(page, mesh => mesh.Id, mesh => Describe(mesh.Spec, agents), cancellation);
    }

    public async Task<Mesh?> FindAsync(string name, CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await db.Meshes.SingleOrDefaultAsync(mesh => mesh.Name == name, cancellation) is { } row
            ? Describe(row.Spec, await targets.ReadAgentsAsync(db, cancellation))
            : null;
    }

    public async Task<(Mesh Mesh, bool Created)> PutAsync(
        MeshSpec spec, Precondition precondition, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        var wanted = MeshValidator.Normalize(spec, errors);
        errors.ThrowIfAny();

        var existed = await ChangeAsync(wanted.Name!, wanted, precondition, cancellation);
        await using var db = await database.CreateDbContextAsync(cancellation);
        return (Describe(wanted, await targets.ReadAgentsAsync(db, cancellation)), !existed);
    }

    public Task<bool> DeleteAsync(string name, Precondition precondition, CancellationToken cancellation) =>
        ChangeAsync(name, null, precondition, cancellation);

    /// <summary>Stores the mesh, or removes it for null. Returns whether there was one before.</summary>
    private async Task<bool> ChangeAsync(
        string name, MeshSpec? spec, Precondition precondition, CancellationToken cancellation) =>
        await writer.WriteAsync<bool?>(async batch =>
        {
            var row = await batch.Db.Meshes.SingleOrDefaultAsync(mesh => mesh.Name == name);
            if (!precondition.Allows(row is null ? null : ETags.Of(row.Spec)))
            {
                return null;
            }

            if (spec is not null)
            {
                (row ?? batch.Db.Add(new MeshRow { Name = name, Spec = spec }).Entity).Spec = spec;
            }
            else if (row is not null)
            {
                batch.Db.Remove(row);
            }

            await targets.UpdateAsync(batch);

            // A mesh without members changes no target, and an open page must still show it.
            batch.Show();
            return row is not null;
        }, cancellation) ?? throw new PreconditionFailedException("mesh", name);

    private static Mesh Describe(MeshSpec spec, List<AgentRow> agents)
    {
        var plan = MeshPlan.For(spec, agents);
        var members = plan.Seats.Select(seat => new MeshMember(
            seat.Agent.Name, seat.Agent.Online, seat.Host, seat.Agent.ReflectorPort, seat.Measures, seat.Measurers.Count,
            seat.Problem));
        return new Mesh(spec)
        {
            Version = ETags.Of(spec),
            Sampled = plan.Sampled,
            Members = [.. members.OrderBy(member => member.Agent, StringComparer.Ordinal)],
        };
    }
}
