using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Server.Tests.Harness;

internal static class AccessRequests
{
    public static async Task<TokenInfo> IssueAsync(this RunningServer server, object spec)
    {
        using var response = await server.SendAsync("POST", "tokens", JsonSerializer.Serialize(spec));
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync(Eventually.Cancellation));
        return await response.Content.ReadFromJsonAsync<TokenInfo>(Eventually.Cancellation);
    }

    public static Task<UserInfo> PutUserAsync(
        this RunningServer server, string name, string role, string password = null, bool disabled = false) =>
        server.PutAsync<UserInfo>(
            $"users/{Uri.EscapeDataString(name)}", JsonSerializer.Serialize(new { role, password, disabled }));

    /// <summary>Oldest first.</summary>
    public static async Task<List<AuditEntry>> AuditAsync(this RunningServer server, string search) =>
        [.. (await server.ListAsync<AuditEntry>($"audit?limit=10000&search={Uri.EscapeDataString(search)}")).Reverse()];

    public static async Task<(HttpStatusCode Status, string Text)> ReadAsync(this Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        return (response.StatusCode, await response.Content.ReadAsStringAsync(Eventually.Cancellation));
    }
}
