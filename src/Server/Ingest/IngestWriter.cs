using System.Threading.Channels;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Ingest;

/// <summary>
/// The one writer of agents, targets, paths and history. Writes that arrive during a commit share the next one, so an idle
/// server adds no delay and a busy one pays for few disk flushes. The queue is bounded: when it is full, callers wait.
/// </summary>
internal sealed partial class IngestWriter(
    IDbContextFactory<FleetDb> database, AlertEngine alerts, ChangeFeed changes, TimeProvider time,
    ILogger<IngestWriter> logger) : BackgroundService
{
    private const int MaxWritesPerCommit = 64;

    private readonly Channel<Write> _queue = Channel.CreateBounded<Write>(
        new BoundedChannelOptions(4096) { SingleReader = true });

    /// <summary>True from a failed write until the next that succeeds.</summary>
    public bool Failing { get; private set; }

    /// <summary>
    /// Completes after the commit. <paramref name="apply"/> runs again if another write spoils the transaction, so it must
    /// touch nothing but the batch. It refuses by its result: an exception costs everyone in the batch a second try.
    /// </summary>
    public async Task<T> WriteAsync<T>(Func<WriteBatch, Task<T>> apply, CancellationToken cancellation)
    {
        T result = default!;
        var write = new Write(async batch => result = await apply(batch));
        await _queue.Writer.WriteAsync(write, cancellation);
        await write.Done.Task.WaitAsync(cancellation);
        return result;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // On stopping, what is queued is still written.
        await using var stop = stoppingToken.Register(() => _queue.Writer.TryComplete());
        while (await _queue.Reader.WaitToReadAsync(CancellationToken.None))
        {
            var writes = new List<Write>();
            while (writes.Count < MaxWritesPerCommit && _queue.Reader.TryRead(out var write))
            {
                writes.Add(write);
            }

            await CommitAsync(writes);
        }
    }

    private async Task CommitAsync(List<Write> writes)
    {
        try
        {
            await TransactAsync(writes);
            writes.ForEach(write => write.Done.SetResult());
        }
        catch (Exception) when (writes.Count > 1)
        {
            // One agent's bad write must not hold back the others.
            foreach (var write in writes)
            {
                await CommitAsync([write]);
            }
        }
        catch (Exception error)
        {
            Failing = true;
            LogFailed(error);
            writes[0].Done.SetException(error);
        }
    }

    private async Task TransactAsync(List<Write> writes)
    {
        await using var db = await database.CreateDbContextAsync();
        await using var transaction = await db.Database.BeginTransactionAsync();
        using var batch = new WriteBatch(db, time.GetUtcNow());
        foreach (var write in writes)
        {
            await write.Apply(batch);
        }

        var saved = await db.SaveChangesAsync();
        saved += await alerts.SettleAsync(batch);
        await transaction.CommitAsync();
        Failing &= saved == 0;
        batch.Committed();
        if (batch.Visible)
        {
            changes.Publish();
        }
    }

    [LoggerMessage(LogLevel.Error, "A write to the database failed. Agents keep their events and send them again.")]
    private partial void LogFailed(Exception error);

    private sealed record Write(Func<WriteBatch, Task> Apply)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
