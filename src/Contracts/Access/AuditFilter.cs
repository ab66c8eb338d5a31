namespace PmtuFleet.Contracts.Access;

/// <summary>Which audit entries to list. Null asks nothing.</summary>
public sealed record AuditFilter
{
    /// <summary>Text in the actor, the address, the action or the subject, in any case.</summary>
    public string? Search { get; init; }

    public bool? Refused { get; init; }

    /// <summary>Inclusive.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Exclusive.</summary>
    public DateTimeOffset? To { get; init; }
}
