using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Paths;

namespace PmtuFleet.Server.Agents;

/// <summary>The three things that an agent says. The hub and the built-in agent both come through here.</summary>
internal sealed class AgentUplink(
    IngestWriter writer, EventIngest ingest, AgentPresence presence, ConnectedAgents connected, PathReadings readings,
    TimeProvider time)
{
    public Task HelloAsync(long agentId, AgentHello hello, IAgentLink link)
    {
        var labels = hello.Labels ?? new Dictionary<string, string>();
        var errors = new FieldErrors();
        errors.Add("labels", Names.CheckLabels(labels));
        errors.ThrowIfAny();

        return writer.WriteAsync(async batch =>
        {
            var agent = await presence.SeeAsync(batch, agentId);
            (agent.Labels, agent.Version) = (labels, hello.Version);
            agent.Protocols = [.. hello.Protocols?.OfType<ProtocolSupport>() ?? []];

            await batch.Db.SaveChangesAsync();
            var targets = await batch.Db.Targets.AsNoTracking().Where(target => target.DeletedAt == null).ToListAsync();
            var assignments = targets.Where(target => target.Selects(labels)).Select(target => target.ToAssignment()).ToList();

            // New labels may have cost the agent some targets.
            var assigned = assignments.ConvertAll(assignment => assignment.TargetId);
            var lost = batch.Db.Paths.Where(path =>
                path.AgentId == agentId && !path.Retired && !EF.Parameter(assigned).Contains(path.TargetId));
            foreach (var path in await lost.ToListAsync())
            {
                batch.HistoryOf(path, batch.Now).Stop(PathEventKind.Retired);
            }

            // An agent that was away while a target was paused and resumed sees no change, and would never say more.
            var inDoubt = await batch.Db.Paths.Where(path => path.AgentId == agentId && (path.Verdict == null || path.Stale))
                .Select(path => path.TargetId).Distinct().ToListAsync();
            batch.AfterCommit(() =>
            {
                connected.Attach(agentId, link, labels, assignments);
                inDoubt.ForEach(targetId => connected.ProbeNow(agentId, targetId));
            });
            return true;
        }, CancellationToken.None);
    }

    /// <summary>Returns the stream's highest sequence, once that is committed.</summary>
    public Task<long> ReportAsync(long agentId, EventBatch events, CancellationToken cancellation)
    {
        var receivedAt = time.GetUtcNow();
        return writer.WriteAsync(
            async batch => await ingest.ApplyAsync(batch, await presence.SeeAsync(batch, agentId), events, receivedAt),
            cancellation);
    }

    public Task HeartbeatAsync(long agentId, Heartbeat heartbeat, CancellationToken cancellation)
    {
        readings.Update(agentId, heartbeat.Paths ?? []);
        return writer.WriteAsync(
            async batch => (await presence.SeeAsync(batch, agentId)).SpoolDepth = heartbeat.SpoolDepth, cancellation);
    }
}
