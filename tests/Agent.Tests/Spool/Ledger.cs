using PmtuFleet.Agent.Spool;
using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Agent.Tests.Spool;

/// <summary>The server's side of the contract: of each stream, it stores what is above the highest sequence so far.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<Guid, long> _highest = [];
    private readonly List<long> _stored = [];

    /// <summary>The target ids of the stored events.</summary>
    public long[] Stored
    {
        get
        {
            lock (_stored)
            {
                return [.. _stored];
            }
        }
    }

    public long Commit(EventBatch batch)
    {
        lock (_stored)
        {
            foreach (var happened in batch.Events.Where(next => next.Sequence > _highest.GetValueOrDefault(batch.StreamId)))
            {
                _stored.Add(happened.TargetId);
                _highest[batch.StreamId] = happened.Sequence;
            }

            return _highest[batch.StreamId];
        }
    }

    public void Drain(EventSpool spool)
    {
        while (spool.Read() is { } batch)
        {
            spool.Acknowledge(Commit(batch));
        }
    }
}
