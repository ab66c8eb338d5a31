using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>Subscribes a <see cref="Receiver"/> to a lab's server, and reads its requests as Standard Webhooks.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    private const int Accepted = 204;
    private const int Unavailable = 503;

    private readonly byte[] _key = RandomNumberGenerator.GetBytes(32);
    private readonly Receiver _receiver = new();

    /// <summary>While true, it answers 503, and those requests do not count.</summary>
    public bool Down
    {
        get => _receiver.Status == Unavailable;
        set => _receiver.Status = value ? Unavailable : Accepted;
    }

    public IReadOnlyList<Delivery> All => [.. _receiver.All.Where(post => post.Status == Accepted).Select(Read)];

    public IReadOnlyList<Delivery> Drops => [.. All.Where(delivery => delivery.Type == "pmtu.dropped")];

    public static async Task<WebhookReceiver> SubscribeAsync(LabServer server, string events = "paths")
    {
        var webhook = new WebhookReceiver();
        var url = new Uri(webhook._receiver.Url);
        await server.Node.ImportAsync(url.Port);
        var secret = "whsec_" + Convert.ToBase64String(webhook._key);
        await server.Api.PutAsync($"webhooks/{events}", new { url, events, secret });
        return webhook;
    }

    public Task WaitForAsync(string type, int count) => Wait.UntilAsync(
        () => All.Count(delivery => delivery.Type == type) >= count,
        () => $"{count} of {type} among: {string.Join(", ", All.Select(delivery => delivery.Type))}");

    public ValueTask DisposeAsync() => _receiver.DisposeAsync();

    private Delivery Read(Receiver.Post post)
    {
        var headers = post.Headers;
        var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{post.Body}");
        var isSigned = headers["webhook-signature"] == "v1," + Convert.ToBase64String(HMACSHA256.HashData(_key, signed));
        var message = JsonNode.Parse(post.Body)!;
        return new Delivery(headers["webhook-id"]!, (string)message["type"]!, message["data"]!, isSigned, post.ArrivedAt);
    }

    /// <summary>One request. <paramref name="ArrivedAt"/> is a <see cref="Stopwatch"/> timestamp.</summary>
    internal sealed record Delivery(string Id, string Type, JsonNode Data, bool IsSigned, long ArrivedAt)
    {
        public (int? From, int? To) Change => ((int?)Data["previousMtu"], (int?)Data["pathMtu"]);
    }
}
