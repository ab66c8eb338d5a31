namespace PmtuFleet.Contracts.Hub;

/// <summary>Events in order of sequence. A jump in the sequence means that the agent lost events.</summary>
/// <param name="StreamId">Each run of an agent has its own, and counts from 1.</param>
/// <param name="SentAt">The agent's clock as it sent the batch, so that the server can tell an event's age.</param>
/// <param name="Events">The oldest that the server has not acknowledged. None asks how far it has the stream.</param>
/// <param name="Remaining">How many more wait behind this batch.</param>
public sealed record EventBatch(Guid StreamId, DateTimeOffset SentAt, IReadOnlyList<AgentEvent> Events, long Remaining);
