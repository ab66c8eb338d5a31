namespace PmtuFleet.Contracts.Hub;

/// <summary>A sign of life. It is not spooled: only the latest matters.</summary>
/// <param name="SpoolDepth">Events that the server has not acknowledged.</param>
/// <param name="Paths">Readings for some of the agent's paths. Successive heartbeats cover them all.</param>
public sealed record Heartbeat(long SpoolDepth, IReadOnlyList<PathHealth> Paths);
