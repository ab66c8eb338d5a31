using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using PmtuFleet.Agent.Spool;
using PmtuFleet.Agent.State;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Agent.Tests.Spool;

/// <summary>Small spools, and events that are told apart by a number, which they carry as their address.</summary>
internal static class Spools
{
    public const int SegmentBytes = 8192;

    public static BootClock Clock { get; } = new(TimeProvider.System, boot: 1);

    public static Assignment Target { get; } = new(7, "db", "db.test");

    public static EventSpool Open(string folder, int segments = 1000, ILogger? logger = null) =>
        new(folder, new SpoolLimits(segments, SegmentBytes), Clock, logger ?? NullLogger.Instance);

    public static SpoolEntry Entry(long id, int width = 10) => new(
        new(DateTimeOffset.UnixEpoch, 7, IpFamily.Ipv4, AgentEventKind.Resolved) { Address = $"{id}".PadLeft(width) },
        Target,
        default);

    public static long Id(this AgentEvent happened) => long.Parse(happened.Address!, CultureInfo.InvariantCulture);

    public static long IdOf(TargetKey key) => key == TargetKey.Of(Target) ? Target.TargetId : 0;

    public static EventBatch? Read(this EventSpool spool) => spool.Read(IdOf);

    public static void CopyTo(this TempFolder from, TempFolder to) => Array.ForEach(
        Directory.GetFiles(from.Path), file => File.Copy(file, Path.Combine(to.Path, Path.GetFileName(file))));

    public static long[] Ids(long first, int count) => [.. Enumerable.Range(0, count).Select(offset => first + offset)];

    public static void Append(this EventSpool spool, long firstId, int count) =>
        spool.Append(new(Ids(firstId, count).Select(id => Entry(id))));

    public static List<AgentEvent> Drain(this EventSpool spool)
    {
        List<AgentEvent> events = [];
        while (spool.Read() is { } batch)
        {
            events.AddRange(batch.Events);
            spool.Acknowledge(batch.StreamId, batch.Events[^1].Sequence);
        }

        return events;
    }
}
