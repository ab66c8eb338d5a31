using System.Threading.Channels;
using Microsoft.AspNetCore.SignalR;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Server.Access;

namespace PmtuFleet.Server.Agents;

/// <summary>Sends to one hub connection from a queue of its own, so that a stalled agent delays nobody else.</summary>
internal sealed class HubLink(IClientProxy client, HubCallerContext connection, CallPacer pacer) : IAgentLink
{
    private readonly Channel<(string Method, object Argument)> _queue = Channel.CreateUnbounded<(string, object)>();

    public Guid Id { get; } = Guid.NewGuid();

    public string? CredentialHash { get; } = BearerHandler.CredentialOf(connection.User);

    public CallPacer Pacer => pacer;

    public void Assign(AssignmentUpdate update) => _queue.Writer.TryWrite((AgentProtocol.Assign, update));

    public void ProbeNow(long targetId) => _queue.Writer.TryWrite((AgentProtocol.ProbeNow, targetId));

    public void Close() => connection.Abort();

    /// <summary>Runs until the connection ends.</summary>
    public async Task SendAllAsync()
    {
        try
        {
            await foreach (var (method, argument) in _queue.Reader.ReadAllAsync(connection.ConnectionAborted))
            {
                await client.SendAsync(method, argument, connection.ConnectionAborted);
            }
        }
        catch (OperationCanceledException)
        {
            // What was not sent is made good by the whole list that follows the agent's next hello.
        }
        finally
        {
            _queue.Writer.TryComplete();
            connection.Abort();
        }
    }
}
