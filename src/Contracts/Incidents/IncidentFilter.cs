using PmtuFleet.Contracts.Alerts;

namespace PmtuFleet.Contracts.Incidents;

/// <summary>Which incidents to list. Each member that is set must match.</summary>
public sealed record IncidentFilter
{
    public AlertState? State { get; init; }

    /// <summary>True is firing or acknowledged; false is resolved.</summary>
    public bool? Open { get; init; }

    public IncidentKind? Kind { get; init; }

    public Severity? Severity { get; init; }

    /// <summary>The agent of any member.</summary>
    public string? Agent { get; init; }

    /// <summary>The target of any member.</summary>
    public string? Target { get; init; }

    public long? PathId { get; init; }

    /// <summary>Leaves out those that were resolved before this.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Leaves out those that started after this.</summary>
    public DateTimeOffset? To { get; init; }
}
