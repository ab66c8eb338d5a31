using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Paths;

/// <summary>Which paths to list. A path must meet every condition that is set.</summary>
public sealed record PathFilter
{
    public string? Target { get; init; }

    public string? Agent { get; init; }

    public string? Mesh { get; init; }

    /// <summary>Part of the target's name, the agent's name or the address.</summary>
    public string? Search { get; init; }

    public Verdict? Verdict { get; init; }

    public PathStatus? Status { get; init; }

    public IpFamily? Family { get; init; }

    public PathSort Sort { get; init; }

    public bool Descending { get; init; }
}
