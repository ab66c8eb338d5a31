using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>One condition of one path, or the silence of one agent.</summary>
public sealed record AlertInfo
{
    public long Id { get; init; }

    public AlertKind Kind { get; init; }

    public AlertState State { get; init; }

    public Severity Severity { get; init; }

    /// <summary>One sentence. It holds names as they were typed, so show it as text.</summary>
    public required string Summary { get; init; }

    /// <summary>Null while the alert is pending.</summary>
    public long? IncidentId { get; init; }

    public required string Agent { get; init; }

    /// <summary>Null for a silent agent, as are the members that describe a path.</summary>
    public long? PathId { get; init; }

    public string? Target { get; init; }

    public IpFamily? Family { get; init; }

    /// <summary>The size before the drop.</summary>
    public int? PreviousMtu { get; init; }

    /// <summary>The last size measured while the condition held.</summary>
    public int? PathMtu { get; init; }

    public int? ReverseMtu { get; init; }

    public int? ExpectedMtu { get; init; }

    public Bottleneck? Bottleneck { get; init; }

    /// <summary>The rule that applies. Null for the defaults.</summary>
    public string? Rule { get; init; }

    /// <summary>True while a silence or a maintenance window holds its notifications.</summary>
    public bool Silenced { get; init; }

    /// <summary>True while the condition comes and goes. The alert stays open until that ends.</summary>
    public bool Flapping { get; init; }

    public DateTimeOffset StartedAt { get; init; }

    public DateTimeOffset? AcknowledgedAt { get; init; }

    public DateTimeOffset? ResolvedAt { get; init; }

    public Resolution? Resolution { get; init; }
}
