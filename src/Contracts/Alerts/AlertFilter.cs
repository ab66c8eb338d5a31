namespace PmtuFleet.Contracts.Alerts;

/// <summary>Which alerts to list. Each member that is set must match.</summary>
public sealed record AlertFilter
{
    /// <summary>Null is all but the pending.</summary>
    public AlertState? State { get; init; }

    /// <summary>True is firing or acknowledged; false is resolved.</summary>
    public bool? Open { get; init; }

    public AlertKind? Kind { get; init; }

    public Severity? Severity { get; init; }

    public string? Agent { get; init; }

    public string? Target { get; init; }

    public long? PathId { get; init; }

    /// <summary>Lists an incident's members.</summary>
    public long? IncidentId { get; init; }

    /// <summary>Leaves out those that were resolved before this.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Leaves out those that started after this.</summary>
    public DateTimeOffset? To { get; init; }
}
