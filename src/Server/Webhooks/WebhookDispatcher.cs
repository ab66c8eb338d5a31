using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Webhooks;

/// <summary>
/// Runs one loop for each webhook with work, so that its messages keep their order and a dead receiver delays no other.
/// </summary>
internal sealed partial class WebhookDispatcher(
    IDbContextFactory<FleetDb> database, Outbox outbox, WebhookCourier courier, WebhookSender sender, TimeProvider time,
    ILogger<WebhookDispatcher> logger) : IHostedService, IDisposable
{
    private static readonly TimeSpan PauseAfterError = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly Dictionary<long, Loop> _loops = [];
    private readonly CancellationTokenSource _stopping = new();

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        outbox.Woken += Wake;
        await using var db = await database.CreateDbContextAsync(cancellationToken);
        (await db.Webhooks.Select(webhook => webhook.Id).ToListAsync(cancellationToken)).ForEach(id => Wake(id, false));
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        outbox.Woken -= Wake;
        await _stopping.CancelAsync();
        Task[] running;
        lock (_gate)
        {
            running = [.. _loops.Values.Select(loop => loop.Running)];
        }

        await Task.WhenAll(running);
    }

    public void Dispose() => _stopping.Dispose();

    /// <summary>
    /// Says that a webhook has something new. Only <paramref name="retryNow"/> cuts short a wait between attempts.
    /// </summary>
    private void Wake(long webhookId, bool retryNow)
    {
        lock (_gate)
        {
            if (!_loops.TryGetValue(webhookId, out var loop))
            {
                _loops[webhookId] = loop = new Loop();
                loop.Running = Task.Run(() => RunAsync(webhookId, loop));
            }

            loop.Woken = true;
            if (retryNow)
            {
                sender.Reset(webhookId);
                loop.RetryNow.Publish();
            }
        }
    }

    private async Task RunAsync(long webhookId, Loop loop)
    {
        while (!_stopping.IsCancellationRequested)
        {
            var retryNow = loop.RetryNow.NextChange;
            if (await TryDeliverAsync(webhookId) is { } wait)
            {
                await retryNow.WaitAsync(wait, time, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                continue;
            }

            lock (_gate)
            {
                // A commit just after the empty read has set Woken, and earns one more look.
                if (!loop.Woken)
                {
                    _loops.Remove(webhookId);
                    return;
                }

                loop.Woken = false;
            }
        }
    }

    private async Task<TimeSpan?> TryDeliverAsync(long webhookId)
    {
        try
        {
            return await courier.DeliverNextAsync(webhookId, _stopping.Token);
        }
        catch (Exception) when (_stopping.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception error)
        {
            LogFailed(error);
            return PauseAfterError;
        }
    }

    [LoggerMessage(LogLevel.Error, "The outbox could not be worked on. Trying again shortly.")]
    private partial void LogFailed(Exception error);

    private sealed class Loop
    {
        public ChangeFeed RetryNow { get; } = new();

        public Task Running { get; set; } = Task.CompletedTask;

        public bool Woken { get; set; }
    }
}
