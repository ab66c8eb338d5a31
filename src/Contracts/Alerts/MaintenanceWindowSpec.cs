namespace PmtuFleet.Contracts.Alerts;

/// <summary>A silence that recurs.</summary>
public record MaintenanceWindowSpec : AlertScope
{
    public required string Name { get; init; }

    /// <summary>When it starts, in five-field cron: <c>0 2 * * SUN</c>.</summary>
    public required string Cron { get; init; }

    /// <summary>The IANA name of the zone that <see cref="Cron"/> is read in.</summary>
    public string TimeZone { get; init; } = "UTC";

    public int DurationSeconds { get; init; }

    public string? Comment { get; init; }
}
