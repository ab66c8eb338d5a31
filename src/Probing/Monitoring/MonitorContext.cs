using PmtuFleet.Contracts.Hub;
using PmtuFleet.Probing.Running;

namespace PmtuFleet.Probing.Monitoring;

/// <summary>What all the targets of a monitor share.</summary>
internal sealed record MonitorContext(
    ProbeLoop Loop, MonitorOptions Options, Action<AgentEvent, Assignment> Sink, TimeProvider Time);
