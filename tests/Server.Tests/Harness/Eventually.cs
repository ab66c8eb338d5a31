using PmtuFleet.Lab;

namespace PmtuFleet.Server.Tests.Harness;

/// <summary><see cref="Wait"/> for a value, ending early if the test run is cancelled.</summary>
internal static class Eventually
{
    public static TimeSpan Limit => Wait.Patience;

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static async Task<T> ReadAsync<T>(Func<Task<T>> read, Func<T, bool> accept)
    {
        T value = default;
        await Wait.UntilAsync(
            async () => accept(value = await read().WaitAsync(Cancellation)), () => $"another value than: {value}");
        return value;
    }
}
