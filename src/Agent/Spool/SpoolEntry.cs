using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Agent.Spool;

/// <summary>An event on its way to the disk, with the target as it stood and the moment at which it happened.</summary>
internal readonly record struct SpoolEntry(AgentEvent Event, Assignment Target, BootTime Time);
