using System.Diagnostics;

namespace PmtuFleet.Lab;

/// <summary>Waits for what real processes will do in their own time.</summary>
public static class Wait
{
    /// <summary>Long enough that only a fault, never a busy machine, runs it out.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(90);

    /// <param name="condition">Polled until it holds.</param>
    /// <param name="what">Completes "Gave up waiting for ...". It is called at the end, so it can show the last state.</param>
    public static Task UntilAsync(Func<bool> condition, Func<string> what) =>
        UntilAsync(() => Task.FromResult(condition()), what);

    /// <inheritdoc cref="UntilAsync(Func{bool}, Func{string})"/>
    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string> what)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException($"Gave up waiting for {what()}");
            }

            // A poll can cost a server a request and a query, so a long wait polls less often.
            await Task.Delay((int)Math.Clamp(clock.ElapsedMilliseconds / 8, 20, 250));
        }
    }
}
