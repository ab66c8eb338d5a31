using Microsoft.EntityFrameworkCore;

namespace PmtuFleet.Server.Ingest;

/// <summary>How far one of an agent's spools has been stored.</summary>
[PrimaryKey(nameof(AgentId), nameof(StreamId))]
internal sealed class StreamRow
{
    public long AgentId { get; set; }

    public Guid StreamId { get; set; }

    public long Sequence { get; set; }

    /// <summary>The time of the event at <see cref="Sequence"/>.</summary>
    public DateTimeOffset? LastEventAt { get; set; }
}
