using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using PmtuFleet.Agent.Spool;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Agent.Tests.Spool;

/// <summary>Small spools, and events that are told apart by their target id.</summary>
internal static class Spools
{
    public const int SegmentBytes = 4096;

    public static EventSpool Open(string folder, int segments = 1000, ILogger? logger = null) =>
        new(folder, new SpoolLimits(segments, SegmentBytes), TimeProvider.System, logger ?? NullLogger.Instance);

    public static AgentEvent Event(long id) =>
        new(DateTimeOffset.UnixEpoch, id, IpFamily.Ipv4, AgentEventKind.StateChanged) { State = PathState.Base };

    public static long[] Ids(long first, int count) => [.. Enumerable.Range(0, count).Select(offset => first + offset)];

    public static void Append(this EventSpool spool, long firstId, int count) =>
        spool.Append(new(Ids(firstId, count).Select(Event)));

    public static List<AgentEvent> Drain(this EventSpool spool)
    {
        List<AgentEvent> events = [];
        while (spool.Read() is { } batch)
        {
            events.AddRange(batch.Events);
            spool.Acknowledge(batch.Events[^1].Sequence);
        }

        return events;
    }
}
