using System.Net;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Api;

public class ApiTests
{
    [Fact]
    public async Task Every_failure_is_problem_details()
    {
        await using var server = await RunningServer.StartAsync();
        (string Method, string Route, string Body, int Status)[] failures =
        [
            ("GET", "nothing", null, 404), ("GET", "paths/9", null, 404), ("GET", "paths/9/events", null, 404),
            ("DELETE", "agents", null, 405), ("GET", "paths?limit=0", null, 400), ("GET", "paths?limit=x", null, 400),
            ("GET", "paths?cursor=x", null, 400), ("GET", "paths?verdict=fine", null, 400), ("PUT", "targets/a", "{", 400),
            ("PUT", "targets/a", new string(' ', 70_000), 413), ("PUT", "webhooks/a", """{"url": "/etc/hosts"}""", 400),
            ("PUT", "webhooks/a", """{"url": "http://127.0.0.1/", "secret": "not base64!"}""", 400),
        ];

        foreach (var (method, route, body, status) in failures)
        {
            var response = await server.SendAsync(method, route, body);
            var type = response.Content.Headers.ContentType.MediaType;
            Assert.Equal((route, status, "application/problem+json"), (route, (int)response.StatusCode, type));
        }
    }

    [Fact]
    public async Task A_changed_variable_replaces_its_token_and_an_unset_one_keeps_it()
    {
        await using var server = await RunningServer.StartAsync();
        await server.RestartAsync(options => options with { AdminToken = "the-rotated-admin-token" });
        await server.RestartAsync(options => options with { AdminToken = null });

        using var rotated = server.Client("the-rotated-admin-token");
        Assert.Equal(HttpStatusCode.Unauthorized, (await server.SendAsync("GET", "paths")).StatusCode);
        Assert.Contains("pmtu_agents_connected", await rotated.GetStringAsync("/metrics", Eventually.Cancellation));
    }
}
