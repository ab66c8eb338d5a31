using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Hub;

/// <summary>One fact about one path, as it travels through the spool and the hub.</summary>
/// <param name="At">By the agent's clock.</param>
/// <param name="TargetId">From <see cref="Assignment.TargetId"/>. 0 once the target is no longer assigned.</param>
/// <param name="Family">With the agent and the target, this names the path.</param>
/// <param name="Kind">Says which of the other members is set.</param>
public sealed record AgentEvent(DateTimeOffset At, long TargetId, IpFamily Family, AgentEventKind Kind)
{
    /// <summary>The event's place in its stream, from 1. The spool sets it.</summary>
    public long Sequence { get; init; }

    public PathState? State { get; init; }

    public Measurement? Measurement { get; init; }

    public string? Address { get; init; }

    public Finding? Problem { get; init; }
}
