using System.Net;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Meshes;
using PmtuFleet.Server.Paths;

namespace PmtuFleet.Server.Agents;

/// <summary>The three things that an agent says. The hub and the built-in agent both come through here.</summary>
internal sealed class AgentUplink(
    IngestWriter writer, EventIngest ingest, AgentPresence presence, ConnectedAgents connected, PathReadings readings,
    MeshFollower meshes, TimeProvider time)
{
    public Task<bool> HelloAsync(long agentId, AgentHello hello, IAgentLink link, IPAddress? seenFrom)
    {
        var labels = hello.Labels ?? new Dictionary<string, string>();
        var errors = new FieldErrors();
        errors.Add("labels", Names.CheckLabels(labels));
        errors.ThrowIfAny();

        return WriteAsync(agentId, async (batch, agent) =>
        {
            agent.SeenAddress = seenFrom?.ToString();
            agent.ReflectorPort = hello.ReflectorPort is >= 1 and <= 65_535 ? hello.ReflectorPort : null;
            agent.AdvertisedHost = string.IsNullOrWhiteSpace(hello.AdvertisedHost)
                ? null
                : string.Concat(hello.AdvertisedHost.Take(2 * Names.MaxLength));
            (agent.Labels, agent.Version) = (labels, hello.Version);
            agent.Protocols = [.. hello.Protocols?.OfType<ProtocolSupport>() ?? []];

            await batch.Db.SaveChangesAsync();
            var targets = await batch.Db.Targets.AsNoTracking().Where(target => target.DeletedAt == null).ToListAsync();
            var assignments = targets.Where(target => target.Selects(agent)).Select(target => target.ToAssignment()).ToList();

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
                meshes.Wake();
                inDoubt.ForEach(targetId => connected.ProbeNow(agentId, targetId));
            });
            return true;
        }, CancellationToken.None);
    }

    /// <summary>Returns the stream's highest sequence, once that is committed.</summary>
    public Task<long> ReportAsync(long agentId, EventBatch events, CancellationToken cancellation)
    {
        var receivedAt = time.GetUtcNow();
        return WriteAsync(agentId, (batch, agent) => ingest.ApplyAsync(batch, agent, events, receivedAt), cancellation);
    }

    public Task<long> HeartbeatAsync(long agentId, Heartbeat heartbeat, CancellationToken cancellation)
    {
        readings.Update(agentId, heartbeat.Paths ?? []);
        return WriteAsync(agentId, (_, agent) => Task.FromResult(agent.SpoolDepth = heartbeat.SpoolDepth), cancellation);
    }

    /// <summary>A connection may be older than its agent's revocation, so each message is checked as it is written.</summary>
    /// <exception cref="ConflictException">The agent is revoked.</exception>
    private async Task<T> WriteAsync<T>(long agentId, Func<WriteBatch, AgentRow, Task<T>> apply, CancellationToken cancellation)
        where T : struct => await writer.WriteAsync<T?>(async batch =>
        {
            if (await batch.Db.Agents.FindAsync(agentId) is { RevokedAt: not null })
            {
                return null;
            }

            var agent = await presence.SeeAsync(batch, agentId);
            agent.Gone = false;
            return await apply(batch, agent);
        }, cancellation) ?? throw new ConflictException("This agent has been revoked.");
}
