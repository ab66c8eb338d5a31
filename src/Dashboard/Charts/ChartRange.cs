using System.Globalization;
using PmtuFleet.Contracts.Views;

namespace PmtuFleet.Dashboard.Charts;

/// <summary>The time that a page shows: a preset that follows the clock, or a fixed zoom over it.</summary>
public sealed record ChartRange(string Preset, TimeWindow? Zoom)
{
    public const string DefaultPreset = "24h";

    public static IReadOnlyList<(string Name, TimeSpan Length)> Presets { get; } =
    [
        ("15m", TimeSpan.FromMinutes(15)), ("1h", TimeSpan.FromHours(1)), ("6h", TimeSpan.FromHours(6)),
        ("24h", TimeSpan.FromDays(1)), ("7d", TimeSpan.FromDays(7)), ("30d", TimeSpan.FromDays(30)),
        ("1y", TimeSpan.FromDays(365)),
    ];

    /// <summary>What cannot be read falls back on the default, so that a damaged link still opens.</summary>
    public static ChartRange Read(string? preset, string? from, string? to) => new(
        Presets.Any(known => known.Name == preset) ? preset! : DefaultPreset,
        (Time(from), Time(to)) is ({ } start, { } end) && start < end ? new TimeWindow(start, end) : null);

    public static string Spell(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture);

    public TimeWindow At(DateTimeOffset now) =>
        Zoom ?? new TimeWindow(now - Presets.First(known => known.Name == Preset).Length, now);

    // The short form has no colons to escape, so a link stays readable in a ticket.
    private static DateTimeOffset? Time(string? text) => DateTimeOffset.TryParseExact(
        text, ["yyyyMMdd'T'HHmmssK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"], CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal, out var time) ? time : null;
}
