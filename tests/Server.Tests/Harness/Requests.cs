using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using PmtuFleet.Contracts.Configuration;

namespace PmtuFleet.Server.Tests.Harness;

internal static class Requests
{
    public static async Task<HttpResponseMessage> SendIfAsync(
        this RunningServer server, string method, string route, string body, string tag, string header = "If-Match")
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), route);
        request.Content = body is null ? null : new StringContent(body);
        request.Headers.TryAddWithoutValidation(header, tag);
        return await server.Api.SendAsync(request, Eventually.Cancellation);
    }

    public static async Task<string> ETagAsync(this RunningServer server, string route) =>
        (await server.SendAsync("GET", route)).Headers.ETag.Tag;

    public static Task<string> TextAsync(this RunningServer server, string route) =>
        server.Api.GetStringAsync(route, Eventually.Cancellation);

    public static async Task<ChangeReport> ReportAsync(this Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync(Eventually.Cancellation));
        return await response.Content.ReadFromJsonAsync<ChangeReport>(Eventually.Cancellation);
    }

    /// <summary>The faults of a refused request, by field or place.</summary>
    public static async Task<OrderedDictionary<string, string>> FaultsAsync(this Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        var problem = await response.Content.ReadFromJsonAsync<JsonNode>(Eventually.Cancellation);
        return new(problem["errors"].AsObject().Select(fault => KeyValuePair.Create(fault.Key, (string)fault.Value[0])));
    }
}
