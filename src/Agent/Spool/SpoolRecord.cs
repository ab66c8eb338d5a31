using PmtuFleet.Agent.State;

namespace PmtuFleet.Agent.Spool;

/// <summary>An intact record, and the offset at which it ends.</summary>
internal readonly record struct SpoolRecord(RecordHeader Header, ReadOnlyMemory<byte> Payload, int End);

/// <summary>An event's place in its stream, whose target it is about, and when it happened.</summary>
internal readonly record struct RecordHeader(SpoolStream Stream, long Sequence, TargetKey Target, BootTime Time)
{
    public bool IsCoveredBy(Guid stream, long committed) => Stream.Id == stream && Sequence <= committed;
}
