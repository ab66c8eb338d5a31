using Quartz;

namespace PmtuFleet.Server.Retention;

[DisallowConcurrentExecution]
internal sealed class RetentionJob(
    RetentionService retention, HistoryPruner pruner, IHostApplicationLifetime lifetime, TimeProvider time) : IJob
{
    public static TimeSpan Interval { get; } = TimeSpan.FromHours(1);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        // A stopping server waits for its jobs. What is left is pruned next time.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, lifetime.ApplicationStopping);
        try
        {
            var days = (await retention.ReadAsync(stop.Token)).Days;
            await pruner.PruneAsync(time.GetUtcNow().AddDays(-days), stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
        }
    }
}
