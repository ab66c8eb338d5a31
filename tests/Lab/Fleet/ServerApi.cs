using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace PmtuFleet.Lab;

/// <summary>The REST API as a user's script sees it: plain JSON, sharing no type with the server.</summary>
public sealed class ServerApi : IDisposable
{
    private readonly HttpClient _http;

    public ServerApi(string url, string token) => _http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"{url}/api/v1/"),
        DefaultRequestHeaders = { Authorization = new("Bearer", token), ConnectionClose = true },
    };

    public Task PutAsync(string route, object body) => SendAsync(HttpMethod.Put, route, JsonContent.Create(body));

    public Task PostAsync(string route, HttpContent? body = null) => SendAsync(HttpMethod.Post, route, body);

    public Task DeleteAsync(string route) => SendAsync(HttpMethod.Delete, route);

    public async Task<JsonNode> GetAsync(string route) => JsonNode.Parse(await SendAsync(HttpMethod.Get, route))!;

    /// <summary>Every item of a list, from all of its pages.</summary>
    public async Task<List<JsonNode>> ListAsync(string route)
    {
        var items = new List<JsonNode>();
        for (var url = route; ;)
        {
            var page = await GetAsync(url);
            items.AddRange(page["items"]!.AsArray().OfType<JsonNode>());
            if ((string?)page["next"] is not { } cursor)
            {
                return items;
            }

            url = $"{route}{(route.Contains('?') ? '&' : '?')}cursor={Uri.EscapeDataString(cursor)}";
        }
    }

    /// <summary>Waits for a list to hold an item that meets the condition, and returns the item.</summary>
    public async Task<JsonNode> WaitForAsync(string route, Predicate<JsonNode> condition)
    {
        List<JsonNode> items = [];
        await Wait.UntilAsync(
            async () => (items = await ListAsync(route)).Exists(condition),
            () => $"{route}, which holds:\n{string.Join('\n', items.Select(item => item.ToJsonString()))}");
        return items.Find(condition)!;
    }

    public void Dispose() => _http.Dispose();

    private async Task<string> SendAsync(HttpMethod method, string route, HttpContent? content = null)
    {
        using var request = new HttpRequestMessage(method, route) { Content = content };
        using var response = await _http.SendAsync(request);
        var body = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? body
            : throw new HttpRequestException($"{method} {route}: {response.StatusCode} {body}");
    }
}
