using PmtuFleet.Agent.Spool;
using PmtuFleet.Probing;
using PmtuFleet.Probing.Reflecting;

namespace PmtuFleet.Agent.Run;

/// <summary>The options of <c>run</c>, checked. <see cref="RunCommand"/> says what each means.</summary>
internal sealed record RunOptions(
    Uri Server, string? Token, string? Name, IReadOnlyDictionary<string, string> Labels, string StateFolder, SpoolLimits Spool)
{
    public ProbeLimits Limits { get; init; } = new();

    /// <summary>Null when the agent runs no reflector.</summary>
    public ReflectorOptions? Reflector { get; init; }

    public string? AdvertisedHost { get; init; }
}
