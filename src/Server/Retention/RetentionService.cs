using System.Text.Json;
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
        return Read(await db.Settings.FindAsync([Name], cancellation));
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
        var row = await db.Settings.FindAsync(Name);
        if (!precondition.Allows(ETags.Of(Read(row))))
        {
            return false;
        }

        row ??= db.Add(new SettingRow { Name = Name, Json = "" }).Entity;
        row.Json = JsonSerializer.Serialize(settings, JsonSerializerOptions.Web);
        return true;
    }

    private static RetentionSettings Read(SettingRow? row) => row is null
        ? new RetentionSettings(RetentionSettings.DefaultDays)
        : JsonSerializer.Deserialize<RetentionSettings>(row.Json, JsonSerializerOptions.Web)!;
}
