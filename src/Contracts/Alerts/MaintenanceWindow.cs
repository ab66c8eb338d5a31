using System.Diagnostics.CodeAnalysis;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>A stored maintenance window.</summary>
public sealed record MaintenanceWindow : MaintenanceWindowSpec
{
    public MaintenanceWindow()
    {
    }

    [SetsRequiredMembers]
    public MaintenanceWindow(MaintenanceWindowSpec spec)
        : base(spec)
    {
    }

    /// <summary>The end of the occurrence that is under way. Null between them.</summary>
    public DateTimeOffset? ActiveUntil { get; init; }

    public DateTimeOffset? NextStartsAt { get; init; }

    /// <summary>Of its settings, for a <see cref="Api.Precondition"/>.</summary>
    public string Version { get; init; } = "";
}
