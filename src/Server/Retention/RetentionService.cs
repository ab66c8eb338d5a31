using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Retention;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Retention;

internal sealed class RetentionService(IDbContextFactory<FleetDb> database, IngestWriter writer) : IRetentionService
{
    private const string Name = "retention";

    public async Task<RetentionSettings> ReadAsync(CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await ReadAsync(db);
    }

    public async Task SetAsync(RetentionSettings settings, Precondition precondition, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        errors.Range("days", settings.Days, 1, RetentionSettings.MaxDays);
        errors.ThrowIfAny();

        if (!await writer.WriteAsync(batch => TrySetAsync(batch.Db, settings, precondition), cancellation))
        {
            throw new PreconditionFailedException("setting", Name);
        }
    }

    private static async Task<bool> TrySetAsync(FleetDb db, RetentionSettings settings, Precondition precondition)
    {
        if (!precondition.Allows(ETags.Of(await ReadAsync(db))))
        {
            return false;
        }

        await db.WriteSettingAsync(Name, settings);
        return true;
    }

    private static async Task<RetentionSettings> ReadAsync(FleetDb db) =>
        await db.ReadSettingAsync<RetentionSettings>(Name) ?? new RetentionSettings(RetentionSettings.DefaultDays);
}
