using PmtuFleet.Agent.Spool;
using PmtuFleet.Agent.Uplink;
using PmtuFleet.Probing;
using PmtuFleet.Probing.Reflecting;

namespace PmtuFleet.Agent.Run;

/// <summary>The options of <c>run</c>, checked. <see cref="RunCommand"/> says what each means.</summary>
internal sealed class RunOptions
{
    public required ServerRoute Server { get; init; }

    public string? Token { get; init; }

    public string? Name { get; init; }

    public required IReadOnlyDictionary<string, string> Labels { get; init; }

    public required string StateFolder { get; init; }

    public required SpoolLimits Spool { get; init; }

    public required ProbeLimits Limits { get; init; }

    /// <summary>Null when the agent runs no reflector.</summary>
    public ReflectorOptions? Reflector { get; init; }

    public string? AdvertisedHost { get; init; }
}
