namespace PmtuFleet.Contracts.Targets;

/// <summary>Which targets to list. A target must meet every condition that is set.</summary>
public sealed record TargetFilter
{
    /// <summary>Part of the name or the host.</summary>
    public string? Search { get; init; }

    public string? Protocol { get; init; }

    public bool? Paused { get; init; }

    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();
}
