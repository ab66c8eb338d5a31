using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Agent.Uplink;

/// <summary>What the uplink needs of the side that probes.</summary>
/// <param name="Hello">Introduces the agent.</param>
/// <param name="Assign">Takes a change of targets.</param>
/// <param name="ProbeNow">Searches one target's paths.</param>
/// <param name="ReadHealth">Reads every path's round-trip time and loss.</param>
internal sealed record MonitorLink(
    AgentHello Hello,
    Action<AssignmentUpdate> Assign,
    Action<long> ProbeNow,
    Func<Task<IReadOnlyList<PathHealth>>> ReadHealth);
