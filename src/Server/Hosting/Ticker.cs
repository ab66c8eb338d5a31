namespace PmtuFleet.Server.Hosting;

/// <summary>
/// Work that every server does every second or two, and that is safe to do twice. Quartz has the work that one server does
/// for all, as it takes longer than this to notice that a server has died.
/// </summary>
internal abstract partial class Ticker(TimeSpan interval, TimeProvider time, ILogger logger) : BackgroundService
{
    protected TimeProvider Time => time;

    protected ILogger Logger => logger;

    protected abstract Task TickAsync(CancellationToken stopping);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(interval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await TickAsync(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(logger, error);
            }
        }
    }

    // The writer has said why, if the database is the cause.
    [LoggerMessage(LogLevel.Debug, "A round failed. The next one does its work.")]
    private static partial void LogFailed(ILogger logger, Exception error);
}
