using Microsoft.AspNetCore.SignalR;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Server.Access;

namespace PmtuFleet.Server.Agents;

/// <summary>The agents' end of the server. Who is speaking comes from the credential, never from a message.</summary>
internal sealed class AgentHub(AgentUplink uplink, ConnectedAgents connected) : Hub
{
    private long AgentId => BearerHandler.IdOf(Context.User);

    private HubLink Link => (HubLink)Context.Items[typeof(HubLink)]!;

    public override Task OnConnectedAsync()
    {
        Context.Items[typeof(HubLink)] = new HubLink(Clients.Caller, Context);
        _ = Link.SendAllAsync();
        return Task.CompletedTask;
    }

    public override Task OnDisconnectedAsync(Exception? exception)
    {
        connected.Detach(AgentId, Link);
        return Task.CompletedTask;
    }

    [HubMethodName(AgentProtocol.Hello)]
    public async Task HelloAsync(AgentHello hello)
    {
        try
        {
            await UnlessRevokedAsync(uplink.HelloAsync(AgentId, hello, Link, SeenAddress.Of(Context.GetHttpContext())));
        }
        catch (InvalidInputException error)
        {
            throw new HubException(error.Message);
        }

        // The connection may have ended while the hello waited for its commit.
        if (Context.ConnectionAborted.IsCancellationRequested)
        {
            connected.Detach(AgentId, Link);
        }
    }

    [HubMethodName(AgentProtocol.Report)]
    public Task<long> ReportAsync(EventBatch batch) =>
        UnlessRevokedAsync(uplink.ReportAsync(AgentId, batch, CancellationToken.None));

    [HubMethodName(AgentProtocol.Heartbeat)]
    public Task HeartbeatAsync(Heartbeat heartbeat) =>
        UnlessRevokedAsync(uplink.HeartbeatAsync(AgentId, heartbeat, CancellationToken.None));

    private async Task<T> UnlessRevokedAsync<T>(Task<T> call)
    {
        try
        {
            return await call;
        }
        catch (ConflictException revoked)
        {
            Context.Abort();
            throw new HubException(revoked.Message);
        }
    }
}
