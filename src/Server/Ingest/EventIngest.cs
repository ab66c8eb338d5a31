using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Server.Agents;
using PmtuFleet.Server.Monitoring;
using PmtuFleet.Server.Paths;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Ingest;

/// <summary>Applies an agent's events, each once, to the history of its paths.</summary>
internal sealed partial class EventIngest(ConnectedAgents connected, ServerMetrics metrics, ILogger<EventIngest> logger)
{
    /// <summary>An event that waited longer than this in the spool may be over by the time that it is told.</summary>
    private static readonly TimeSpan Replayed = TimeSpan.FromSeconds(2);

    public async Task<long> ApplyAsync(WriteBatch batch, AgentRow agent, EventBatch report, DateTimeOffset receivedAt)
    {
        var stream = await batch.Db.Streams.FindAsync(agent.Id, report.StreamId)
            ?? batch.Db.Add(new StreamRow { AgentId = agent.Id, StreamId = report.StreamId }).Entity;
        var events = report.Events?.OfType<AgentEvent>().Where(fact => fact.Sequence > stream.Sequence).ToList() ?? [];
        var targets = await LoadAsync(batch, agent, [.. events.Select(fact => fact.TargetId).Distinct()]);
        var stored = 0;

        foreach (var fact in events.Where(fact => fact.Sequence > stream.Sequence))
        {
            var at = AgentClock.ToServerTime(fact.At, report.SentAt, receivedAt);
            if (fact.Sequence > stream.Sequence + 1)
            {
                await RecordGapAsync(batch, agent, stream, fact.Sequence - stream.Sequence - 1, at);
            }

            // An event that cannot be used still counts as received. Refusing it would block all behind it for ever.
            (stream.Sequence, stream.LastEventAt) = (fact.Sequence, at);
            if (!EventCheck.IsUsable(fact))
            {
                batch.AfterCommit(() => LogUnusable(agent.Name, fact.Sequence));
                if (fact.Kind == AgentEventKind.Measured
                    && batch.Paths.TryGetValue(new PathKey(agent.Id, fact.TargetId, fact.Family), out var doubtful))
                {
                    batch.HistoryOf(doubtful, at).Unreadable();
                }
            }
            else if (targets.TryGetValue(fact.TargetId, out var target)
                && target.Selects(agent) && target.Covers(fact.Family)
                && FindOrAddPath(batch, agent, target, fact, at) is { } path)
            {
                batch.HistoryOf(path, at, late: report.SentAt - fact.At > Replayed).Apply(fact, target);
                stored++;
                if (fact.Kind == AgentEventKind.Problem)
                {
                    // A path that is still running answers with a fresh result, and one that is not stays without.
                    batch.AfterCommit(() => connected.ProbeNow(agent.Id, target.Id));
                }
            }
        }

        agent.SpoolDepth = report.Remaining;
        batch.AfterCommit(() => metrics.EventsIngested.Add(stored));
        return stream.Sequence;
    }

    /// <summary>Reads all that a report touches in two queries, however many events it has.</summary>
    private static async Task<Dictionary<long, TargetRow>> LoadAsync(WriteBatch batch, AgentRow agent, List<long> targetIds)
    {
        var paths = batch.Db.Paths.Where(path => path.AgentId == agent.Id && EF.Parameter(targetIds).Contains(path.TargetId));
        foreach (var path in await paths.ToListAsync())
        {
            batch.Paths[path.Key] = path;
        }

        return await batch.Db.Targets.Where(target => EF.Parameter(targetIds).Contains(target.Id))
            .ToDictionaryAsync(target => target.Id);
    }

    private static PathRow? FindOrAddPath(WriteBatch batch, AgentRow agent, TargetRow target, AgentEvent fact, DateTimeOffset at)
    {
        var key = new PathKey(agent.Id, target.Id, fact.Family);
        if (!batch.Paths.TryGetValue(key, out var path) && fact.Kind != AgentEventKind.Retired)
        {
            path =
                new PathRow { Agent = agent, Target = target, Family = fact.Family, Revision = target.Revision, ChangedAt = at };
            batch.Paths[key] = batch.Db.Add(path).Entity;
        }

        return path;
    }

    /// <summary>Any of the agent's paths may have changed unseen, so each is marked stale and searched again.</summary>
    private async Task RecordGapAsync(WriteBatch batch, AgentRow agent, StreamRow stream, long lost, DateTimeOffset at)
    {
        if (stream.LastEventAt is { } from && from < at)
        {
            batch.Db.DataGaps.Add(new DataGapRow { AgentId = agent.Id, From = from, To = at });
        }

        await batch.Db.SaveChangesAsync();
        var paths = await batch.Db.Paths.Where(path => path.AgentId == agent.Id && !path.Retired).ToListAsync();
        paths.ForEach(path => batch.HistoryOf(path, at).Gap(lost));
        batch.AfterCommit(() =>
        {
            LogGap(agent.Name, lost);
            foreach (var targetId in paths.Select(path => path.TargetId).Distinct())
            {
                connected.ProbeNow(agent.Id, targetId);
            }
        });
    }

    [LoggerMessage(LogLevel.Warning, "Agent {Agent} lost {Count} events before it could deliver them.")]
    private partial void LogGap(string agent, long count);

    [LoggerMessage(
        LogLevel.Warning, "Event {Sequence} from agent {Agent} is incomplete, out of range or too new, and was left out.")]
    private partial void LogUnusable(string agent, long sequence);
}
