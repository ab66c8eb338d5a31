namespace PmtuFleet.Contracts.Hub;

/// <summary>Events in order of sequence. A jump in the sequence means that a full spool dropped those between.</summary>
/// <param name="StreamId">Names the spool. A new spool has a new name and counts from 1 again.</param>
/// <param name="SentAt">The agent's clock as it sent the batch, so that the server can tell an event's age.</param>
/// <param name="Events">The oldest that the server has not acknowledged.</param>
/// <param name="Remaining">How many more wait behind this batch.</param>
public sealed record EventBatch(Guid StreamId, DateTimeOffset SentAt, IReadOnlyList<AgentEvent> Events, long Remaining);
