using System.Net;
using System.Net.WebSockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Hosting;

public sealed class ShutdownTests
{
    [Fact]
    public async Task An_agent_that_reconnects_while_the_server_stops_is_turned_away()
    {
        await using var server = await RunningServer.StartAsync();
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        var hub = new UriBuilder(server.Url) { Scheme = "ws", Path = AgentProtocol.HubRoute }.Uri;

        server.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();

        await Assert.ThrowsAsync<WebSocketException>(() => socket.ConnectAsync(hub, Eventually.Cancellation));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, socket.HttpStatusCode);
    }
}
