namespace PmtuFleet.Discovery;

/// <summary>The engine's instants are spans from any fixed start.</summary>
internal static class Time
{
    public static readonly TimeSpan Never = TimeSpan.MaxValue;

    public static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    public static TimeSpan Clamp(TimeSpan value, TimeSpan least, TimeSpan most) => Min(Max(value, least), most);
}
