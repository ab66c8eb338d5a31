using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>A generic webhook's far end, which checks signatures as Standard Webhooks describes.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    private readonly byte[] _key = RandomNumberGenerator.GetBytes(32);
    private readonly ConcurrentQueue<Delivery> _deliveries = new();
    private readonly WebApplication _app;

    private WebhookReceiver()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(ReceiveAsync);
    }

    /// <summary>While true, it answers 503 and keeps nothing.</summary>
    public bool Down { get; set; }

    public IReadOnlyList<Delivery> All => [.. _deliveries];

    public IReadOnlyList<Delivery> Drops => [.. _deliveries.Where(delivery => delivery.Type == "pmtu.dropped")];

    /// <summary>Starts a receiver, and has the server send to it.</summary>
    public static async Task<WebhookReceiver> SubscribeAsync(LabServer server, string events = "paths")
    {
        var receiver = new WebhookReceiver();
        await receiver._app.StartAsync();
        var url = new Uri(receiver._app.Urls.Single());
        await server.Node.ImportAsync(url.Port);
        var secret = "whsec_" + Convert.ToBase64String(receiver._key);
        await server.Api.PutAsync($"webhooks/{events}", new { url, events, secret });
        return receiver;
    }

    public Task WaitForAsync(string type, int count) => Wait.UntilAsync(
        () => _deliveries.Count(delivery => delivery.Type == type) >= count,
        () => $"{count} of {type} among: {string.Join(", ", _deliveries.Select(delivery => delivery.Type))}");

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private async Task ReceiveAsync(HttpContext http)
    {
        if (Down)
        {
            http.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
            return;
        }

        var body = await new StreamReader(http.Request.Body).ReadToEndAsync();
        var headers = http.Request.Headers;
        var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
        var isSigned = headers["webhook-signature"] == "v1," + Convert.ToBase64String(HMACSHA256.HashData(_key, signed));
        var message = JsonNode.Parse(body)!;
        _deliveries.Enqueue(
            new Delivery(headers["webhook-id"]!, (string)message["type"]!, message["data"]!, isSigned, Stopwatch.GetTimestamp()));
    }

    /// <summary>One request. <paramref name="ArrivedAt"/> is a <see cref="Stopwatch"/> timestamp.</summary>
    internal sealed record Delivery(string Id, string Type, JsonNode Data, bool IsSigned, long ArrivedAt)
    {
        public (int? From, int? To) Change => ((int?)Data["previousMtu"], (int?)Data["pathMtu"]);
    }
}
