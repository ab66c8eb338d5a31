namespace PmtuFleet.Agent.Uplink;

/// <summary>Limits a call to the server, and tells running out of time from being stopped.</summary>
internal static class Deadline
{
    /// <summary>A link that is cut says nothing, so a call unanswered for this long counts as failed.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(15);

    public static async Task RunAsync(Func<CancellationToken, Task> call, TimeProvider time, CancellationToken cancel)
    {
        using var timer = new CancellationTokenSource(Limit, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timer.Token, cancel);
        try
        {
            await call(either.Token);
        }
        catch (Exception) when (timer.IsCancellationRequested && !cancel.IsCancellationRequested)
        {
            throw new TimeoutException($"No answer in {Limit.TotalSeconds} s.");
        }
    }
}
