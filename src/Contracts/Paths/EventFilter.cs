namespace PmtuFleet.Contracts.Paths;

/// <summary>Which part of a path's history to list. An event must meet every condition that is set.</summary>
public sealed record EventFilter
{
    /// <summary>Inclusive.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Exclusive, so that ranges laid end to end list each event once.</summary>
    public DateTimeOffset? To { get; init; }

    /// <summary>Any one of these. None means every kind.</summary>
    public IReadOnlyList<PathEventKind> Kinds { get; init; } = [];

    public bool NewestFirst { get; init; }
}
