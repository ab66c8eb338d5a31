using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Ingest;
using Quartz;

namespace PmtuFleet.Server.Audit;

/// <summary>Deletes old audit entries, and the sessions and revoked tokens that only they would mention.</summary>
[DisallowConcurrentExecution]
internal sealed class AuditPruningJob(
    IngestWriter writer, ServerOptions options, IHostApplicationLifetime lifetime, TimeProvider time) : IJob
{
    /// <summary>Anyone can cause a refusal, so refusals have a limit of their own, and push out no change.</summary>
    public const int MaxRefusals = 100_000;

    private const int RowsPerWrite = 2000;

    public static TimeSpan Interval { get; } = TimeSpan.FromHours(1);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await PruneAsync(time.GetUtcNow(), MaxRefusals);

    public async Task PruneAsync(DateTimeOffset now, int maxRefusals)
    {
        var cutoff = now.AddDays(-options.Access.AuditDays);
        var lastSurplus = await writer.WriteAsync(async batch =>
        {
            await batch.Db.Sessions.Where(session => session.ExpiresAt < now).ExecuteDeleteAsync();
            await batch.Db.Tokens.Where(token => token.RevokedAt < cutoff && !token.FromEnvironment).ExecuteDeleteAsync();
            return await batch.Db.Audit.Where(row => row.Refused).OrderByDescending(row => row.Id).Skip(maxRefusals)
                .Select(row => row.Id).FirstOrDefaultAsync();
        }, CancellationToken.None);

        var deleted = RowsPerWrite;
        while (deleted == RowsPerWrite && !lifetime.ApplicationStopping.IsCancellationRequested)
        {
            deleted = await writer.WriteAsync(
                batch => batch.Db.Audit.Where(row => row.At < cutoff || (row.Refused && row.Id <= lastSurplus))
                    .OrderBy(row => row.Id).Take(RowsPerWrite).ExecuteDeleteAsync(),
                CancellationToken.None);
        }
    }
}
