using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Probing.Monitoring;

public sealed record MonitorOptions
{
    public ProbeLimits Limits { get; init; } = new();

    /// <summary>The sizes that an earlier run settled. They are tried first, and never reported unproved.</summary>
    public IReadOnlyDictionary<(long TargetId, IpFamily Family), int> KnownSizes { get; init; } =
        new Dictionary<(long, IpFamily), int>();
}
