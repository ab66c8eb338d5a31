using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Server.Tests.Harness;

/// <summary>
/// Events as an agent would send them. Their addresses are reserved for documentation, and nothing probes them.
/// </summary>
internal static class Facts
{
    public const string Address = "192.0.2.9";

    public static AgentEvent Measured(long target, int? size, Verdict verdict = Verdict.Signalled, string address = Address) =>
        Of(target, AgentEventKind.Measured) with
        {
            Measurement = new Measurement
            {
                Address = address,
                Protocol = "icmp",
                Strategy = "default",
                PathMtu = size,
                InterfaceMtu = 1500,
                Verdict = verdict,
                Bottleneck = verdict is Verdict.Signalled or Verdict.BlackHole ? new(2, "198.51.100.1", 3, address) : null,
                Findings = [],
            },
        };

    public static AgentEvent Resolved(long target, string address = Address) =>
        Of(target, AgentEventKind.Resolved) with { Address = address };

    public static AgentEvent State(long target, PathState state) =>
        Of(target, AgentEventKind.StateChanged) with { State = state };

    public static AgentEvent Of(long target, AgentEventKind kind) => new(DateTimeOffset.UtcNow, target, IpFamily.Ipv4, kind);
}
