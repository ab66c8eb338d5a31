namespace PmtuFleet.Server.Tests.Harness;

/// <summary>Waits for something that must happen. The limit only ends a failing test; it asserts nothing about speed.</summary>
internal static class Eventually
{
    public static TimeSpan Limit { get; } = TimeSpan.FromSeconds(60);

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static async Task<T> ReadAsync<T>(Func<Task<T>> read, Func<T, bool> accept)
    {
        var deadline = Task.Delay(Limit, Cancellation);
        while (true)
        {
            var value = await read();
            if (accept(value))
            {
                return value;
            }

            Assert.False(deadline.IsCompleted, $"Gave up waiting. The last value was: {value}");
            await Task.Delay(50, Cancellation);
        }
    }
}
