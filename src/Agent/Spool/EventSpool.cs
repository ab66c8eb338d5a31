using System.Buffers;
using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Agent.Spool;

/// <summary>
/// Events on disk until the server has them. An event can be read only once it is synced, and its sequence is never given to
/// another. Whatever is lost leaves a jump in the sequence, from which the server records a gap.
/// </summary>
internal sealed class EventSpool
{
    // Small enough to cross a slow link well within a call's time limit.
    private const int BatchBytes = 128 * 1024;

    private readonly Lock _lock = new();
    private readonly ILogger _logger;
    private readonly TimeProvider _time;
    private readonly byte[] _buffer;
    private readonly SegmentRing _ring;
    private readonly Guid _streamId;
    private TaskCompletionSource _appended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _next;
    private long _firstOfThisRun;
    private long _highestRead;

    public EventSpool(string folder, SpoolLimits limits, TimeProvider time, ILogger logger)
    {
        (_logger, _time, _buffer) = (logger, time, new byte[limits.SegmentBytes]);
        (_streamId, _ring, _next) = SpoolRecovery.Open(folder, limits, _buffer, logger);
        _firstOfThisRun = _next;
    }

    /// <summary>Events not acknowledged. After a restart it includes some that were, until the server's first answer.</summary>
    public long Depth
    {
        get
        {
            lock (_lock)
            {
                return _ring.Segments.Sum(segment => (long)segment.Pending);
            }
        }
    }

    /// <summary>Numbers, writes and syncs the events. Those that a disk failure stops are left in the queue.</summary>
    public void Append(Queue<AgentEvent> events)
    {
        lock (_lock)
        {
            while (events.Count > 0)
            {
                AppendWhatFits(events);
            }
        }
    }

    /// <summary>Leaves a jump for events that were lost before they reached the spool.</summary>
    public void RecordLoss(long count)
    {
        lock (_lock)
        {
            _next += count;
            Lose(count, "they came faster than the disk took them");
        }
    }

    /// <summary>Completes when an event is waiting.</summary>
    public Task WaitAsync(CancellationToken cancel)
    {
        lock (_lock)
        {
            return Depth > 0 ? Task.CompletedTask : _appended.Task.WaitAsync(cancel);
        }
    }

    /// <summary>The oldest events not acknowledged, or null if there are none.</summary>
    public EventBatch? Read()
    {
        lock (_lock)
        {
            while (_ring.Segments.FirstOrDefault(segment => segment.Pending > 0) is { } oldest)
            {
                var records = oldest.ReadPending(_buffer).TakeWhile((record, index) => index == 0 || record.End <= BatchBytes);
                List<AgentEvent> events = [.. records.Select(EventPayload.Decode).OfType<AgentEvent>()];
                if (events.Count > 0)
                {
                    _highestRead = Math.Max(_highestRead, events[^1].Sequence);
                    return new EventBatch(_streamId, _time.GetUtcNow(), events, Depth - events.Count);
                }

                Lose(oldest.Pending, "they cannot be read back");
                oldest.Acknowledge(long.MaxValue, _buffer);
            }

            return null;
        }
    }

    /// <summary>Takes the highest sequence that the server has committed.</summary>
    public void Acknowledge(long sequence)
    {
        lock (_lock)
        {
            if (sequence >= _firstOfThisRun && sequence > _highestRead)
            {
                RenumberAbove(sequence);
            }
            else
            {
                Release(sequence);
            }
        }
    }

    private void Release(long sequence)
    {
        foreach (var segment in _ring.Segments.Where(segment => segment.Pending > 0))
        {
            segment.Acknowledge(sequence, _buffer);
            if (segment.Pending > 0)
            {
                break;
            }
        }

        _ring.Shrink();
    }

    // The server holds numbers that this run has not sent, so the folder is an old copy, and the server would take what
    // this run has written for repeats.
    private void RenumberAbove(long committed)
    {
        _logger.SpoolRolledBack(committed);
        var unsent = new Queue<AgentEvent>(
            from segment in _ring.Segments
            from record in segment.ReadPending(_buffer)
            where record.Sequence >= _firstOfThisRun
            let decoded = EventPayload.Decode(record)
            where decoded is not null
            select decoded);
        Release(long.MaxValue);
        _firstOfThisRun = _next = Math.Max(_next, committed + 1);
        Append(unsent);
    }

    private void AppendWhatFits(Queue<AgentEvent> events)
    {
        var (records, count) = (new ArrayBufferWriter<byte>(), 0);
        foreach (var waiting in events)
        {
            var payload = EventPayload.Encode(waiting, _buffer.Length - RecordFormat.HeaderBytes);
            if (payload is null && count == 0)
            {
                events.Dequeue();
                _next++;
                Lose(1, "they are too large to store");
                return;
            }

            if (payload is null || records.WrittenCount + RecordFormat.HeaderBytes + payload.Length > _ring.Newest.FreeBytes)
            {
                break;
            }

            RecordFormat.Write(records, _next + count++, payload);
        }

        if (count == 0)
        {
            Lose(_ring.Advance(), "the spool or its disk is full");
            return;
        }

        _ring.Newest.Append(records.WrittenSpan, count, _next + count - 1);
        for (_next += count; count > 0; count--)
        {
            events.Dequeue();
        }

        _appended.SetResult();
        _appended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private void Lose(long count, string reason)
    {
        if (count > 0)
        {
            _logger.EventsLost(count, reason);
        }
    }
}
