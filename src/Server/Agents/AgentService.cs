using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Agents;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Agents;

internal sealed class AgentService(IDbContextFactory<FleetDb> database, ServerOptions options, ServerAddress address)
    : IAgentService
{
    public string ServerUrl => address.Public;

    public async Task<Page<AgentInfo>> ListAsync(PageRequest page, CancellationToken cancellation)
    {
        var after = page.Key() ?? 0;
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await db.Agents.AsNoTracking().Where(agent => agent.Id > after).OrderBy(agent => agent.Id)
            .ToPageAsync(page, agent => agent.Id, agent => agent.ToInfo(), cancellation);
    }

    public async Task<AgentInfo?> FindBuiltInAsync(CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return options.LocalAgent
            ? (await db.Agents.SingleOrDefaultAsync(agent => agent.Name == AgentRow.BuiltInName, cancellation))?.ToInfo()
            : null;
    }
}
