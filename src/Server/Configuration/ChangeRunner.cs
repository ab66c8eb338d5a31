using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Configuration;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Configuration;

/// <summary>Carries out all of a plan or none of it.</summary>
internal sealed class ChangeRunner(IDbContextFactory<FleetDb> database, IngestWriter writer)
{
    public async Task<ChangeReport> RunAsync(
        Func<FleetDb, Task<ChangePlan>> makePlan, bool dryRun, CancellationToken cancellation)
    {
        if (dryRun)
        {
            await using var db = await database.CreateDbContextAsync(cancellation);
            var rehearsal = await makePlan(db);
            rehearsal.Errors.ThrowIfAny();
            return rehearsal.ToReport(dryRun: true);
        }

        // Planned inside the transaction, so that no other edit can come between the comparison and the change.
        return await writer.WriteOrRefuseAsync(async batch =>
        {
            await batch.Db.SaveChangesAsync();
            var plan = await makePlan(batch.Db);
            plan.Errors.ThrowIfAny();
            foreach (var step in plan.Steps)
            {
                await step(batch);
            }

            return plan.ToReport(dryRun: false);
        }, cancellation);
    }
}
