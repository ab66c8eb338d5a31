using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Agents;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Server.Access;
using PmtuFleet.Server.Ingest;

namespace PmtuFleet.Server.Agents;

internal sealed class ReadmissionService(IngestWriter writer, AgentGreeter greeter, Caller caller) : IReadmissionService
{
    private static readonly TimeSpan Window = TimeSpan.FromHours(1);

    public async Task<AgentInfo?> ReadmitAsync(string name, CancellationToken cancellation)
    {
        var actor = await caller.IdentifyAsync();
        var (agent, needsAdmin) = await writer.WriteOrRefuseAsync<(AgentInfo?, bool)>(async batch =>
        {
            var row = await batch.Db.Agents.SingleOrDefaultAsync(agent => agent.Name == name);

            // Only an admin can revoke, so only an admin can undo that.
            if (row is null || (row.RevokedAt is not null && actor.Role != Role.Admin))
            {
                return (null, row is not null);
            }

            if (name == AgentRow.BuiltInName || greeter.IsRunning(row, batch.Now))
            {
                throw new ConflictException(name == AgentRow.BuiltInName
                    ? "The built-in agent does not join, so it needs no re-admitting."
                    : $"The agent '{name}' is connected. Stop it first, if another host is to have its name.");
            }

            row.ReadmitUntil = batch.Now + Window;
            batch.Show();
            return (row.ToInfo(), false);
        }, cancellation);
        return needsAdmin ? throw Caller.Lacks(actor, Role.Admin) : agent;
    }
}
