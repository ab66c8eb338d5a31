using System.Threading.Channels;
using PmtuFleet.Server.Alerts.Engine;
using PmtuFleet.Server.Cluster;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Ingest;

/// <summary>
/// The one writer of agents, targets, paths and history. Writes that arrive during a commit share the next one, so an idle
/// server adds no delay and a busy one pays for few disk flushes. The queue is bounded: when it is full, callers wait.
/// </summary>
internal sealed partial class IngestWriter(
    Database database, TargetCatalog targets, AlertEngine alerts, Signals signals, TimeProvider time,
    ILogger<IngestWriter> logger) : BackgroundService
{
    private const int MaxWritesPerCommit = 64;

    /// <summary>A fleet's trickle of reports would otherwise pay for a commit each. Other writes never wait for this.</summary>
    private static readonly TimeSpan AgentCommitSpacing = TimeSpan.FromMilliseconds(25);

    private readonly Channel<Write> _queue = Channel.CreateBounded<Write>(
        new BoundedChannelOptions(4096) { SingleReader = true });

    /// <summary>True from a failed write until the next that succeeds.</summary>
    public bool Failing { get; private set; }

    /// <summary>
    /// Completes after the commit. <paramref name="apply"/> runs again if another write spoils the transaction, so it must
    /// touch nothing but the batch. It refuses by its result: an exception costs everyone in the batch a second try.
    /// </summary>
    public Task<T> WriteAsync<T>(Func<WriteBatch, Task<T>> apply, CancellationToken cancellation) =>
        QueueAsync(null, apply, cancellation);

    /// <summary>
    /// The same, for what an agent says. Such writes find targets in <see cref="TargetCatalog"/> and paths in
    /// <see cref="WriteBatch.Paths"/>, past the change tracker, so they never share a transaction with the other kind.
    /// </summary>
    public Task<T> WriteForAgentAsync<T>(long agentId, Func<WriteBatch, Task<T>> apply, CancellationToken cancellation) =>
        QueueAsync([agentId], apply, cancellation);

    /// <summary>Has the agents told of changes to targets. If the queue is full, the writes in it do that.</summary>
    public void RefreshTargets() => _queue.Writer.TryWrite(new Write([], _ => Task.CompletedTask));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // On stopping, what is queued is still written.
        await using var stop = stoppingToken.Register(() => _queue.Writer.TryComplete());
        var agentsAt = 0L;
        while (await _queue.Reader.WaitToReadAsync(CancellationToken.None))
        {
            if (_queue.Reader.TryPeek(out var next) && next.AgentIds is [_, ..])
            {
                var early = AgentCommitSpacing - time.GetElapsedTime(agentsAt);
                await (early > TimeSpan.Zero ? Task.Delay(early, time, CancellationToken.None) : Task.CompletedTask);
                agentsAt = time.GetTimestamp();
            }

            var writes = new List<Write>();
            while (writes.Count < MaxWritesPerCommit && _queue.Reader.TryRead(out var write))
            {
                writes.Add(write);
            }

            foreach (var alike in writes.GroupBy(write => write.AgentIds is null))
            {
                await CommitAsync([.. alike]);
            }
        }
    }

    private async Task<T> QueueAsync<T>(long[]? agentIds, Func<WriteBatch, Task<T>> apply, CancellationToken cancellation)
    {
        T result = default!;
        var write = new Write(agentIds, async batch => result = await apply(batch));
        await _queue.Writer.WriteAsync(write, cancellation);
        await write.Done.Task.WaitAsync(cancellation);
        return result;
    }

    private async Task CommitAsync(List<Write> writes)
    {
        var begun = false;
        try
        {
            await using var db = await database.BeginWriteAsync();
            begun = true;
            await TransactAsync(db, writes);
            writes.ForEach(write => write.Done.SetResult());
        }
        catch (Exception) when (begun && writes.Count > 1)
        {
            // One agent's bad write must not hold back the others.
            foreach (var write in writes)
            {
                await CommitAsync([write]);
            }
        }
        catch (Exception error)
        {
            // A full disk fails every write, and its log is likely to be on that disk.
            LogFailed(Failing ? LogLevel.Debug : LogLevel.Error, error);
            Failing = true;
            writes.ForEach(write => write.Done.TrySetException(error));
        }
    }

    private async Task TransactAsync(FleetDb db, List<Write> writes)
    {
        using var batch = new WriteBatch(database, db, time.GetUtcNow());
        if (writes[0].AgentIds is not null)
        {
            await targets.RefreshAsync(db);
            await batch.LoadAgentsAsync([.. writes.SelectMany(write => write.AgentIds!)]);
        }

        foreach (var write in writes)
        {
            await write.Apply(batch);
        }

        var saved = await batch.SaveAsync();
        saved += await alerts.SettleAsync(batch);
        await signals.SendAsync(db, batch.Signals);
        await db.Database.CommitTransactionAsync();
        Failing &= saved == 0;
        batch.Committed(signals);
    }

    [LoggerMessage("A write to the database failed. Agents keep their events and send them again.")]
    private partial void LogFailed(LogLevel level, Exception error);

    /// <param name="AgentIds">Null unless it is an agent's write.</param>
    /// <param name="Apply">Makes the change.</param>
    private sealed record Write(long[]? AgentIds, Func<WriteBatch, Task> Apply)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
