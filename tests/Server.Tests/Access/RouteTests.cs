using System.Net;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.StaticAssets;
using Microsoft.Extensions.DependencyInjection;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Access;

/// <summary>Walks what the server has mapped, so that a new route is tested without anyone thinking of it.</summary>
[Collection(nameof(SharedServer))]
public sealed class RouteTests(SharedServer shared)
{
    /// <summary>All that answers a stranger, apart from static files.</summary>
    private static readonly string[] Public =
    [
        "/healthz", "/login", "/login/oidc", "/logout", "/openapi/{documentName}.json", "/reference/favicon.svg",
        "/reference/scalar.aspnetcore.js", "/reference/scalar.js", "/reference/{documentName?}", "/setup",
    ];

    /// <summary>The operations that need an admin. Any other needs a viewer to read and an operator to write.</summary>
    private static readonly string[] ForAdmins =
    [
        "listUsers", "getUser", "putUser", "deleteUser", "listTokens", "addToken", "revokeToken", "listAudit", "putRetention",
        "revokeAgent",
    ];

    /// <summary>A body that cannot be read is refused before a service is asked, and so would say nothing about roles.</summary>
    private static readonly Dictionary<string, string> Bodies = new()
    {
        ["addTarget"] = """{"host": "192.0.2.9", "agents": {"site": "none"}}""",
        ["putTarget"] = """{"host": "192.0.2.9", "agents": {"site": "none"}}""",
        ["putMesh"] = """{"agents": {"site": "none"}}""",
        ["putUser"] = """{"role": "viewer"}""",
        ["addToken"] = """{"kind": "api", "name": "walk"}""",
        ["putRetention"] = """{"days": 400}""",
    };

    private RunningServer Server => shared.Server;

    [Fact]
    public async Task Only_the_routes_listed_as_public_answer_without_their_own_kind_of_secret()
    {
        await using var agent = await ScriptedAgent.StartAsync(Server, "walker");
        using var person = new Person(Server);
        Assert.Null(await person.SignInAsync("admin"));
        var open = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (route, method, url) in Routes())
        {
            var fitting = url == $"/{AgentProtocol.JoinRoute}" ? RunningServer.JoinToken
                : url.StartsWith($"/{AgentProtocol.HubRoute}", StringComparison.Ordinal) ? agent.Credential
                : url == "/metrics" || url.StartsWith("/api/", StringComparison.Ordinal) ? RunningServer.AdminToken
                : null;
            string[] bearers = [null, "wrong", RunningServer.AdminToken, RunningServer.JoinToken, agent.Credential];
            foreach (var bearer in bearers.Where(bearer => fitting is null || bearer != fitting))
            {
                using var client = Server.Client(bearer);
                await TryAsync(client);
            }

            await (fitting is null ? Task.CompletedTask : TryAsync(person.Http));

            async Task TryAsync(HttpClient client)
            {
                using var response = await SendAsync(client, method, url, "{}");
                if (response.StatusCode != HttpStatusCode.Unauthorized
                    && response.Headers.Location?.OriginalString.Split('=')[0] != "/login?returnUrl")
                {
                    open.Add($"/{route.RoutePattern.RawText.TrimStart('/')}");
                }
            }
        }

        Assert.True(open.SequenceEqual(Public), $"These are open: {string.Join(' ', open)}");
    }

    [Fact]
    public void Every_hub_method_is_behind_its_hubs_routes_and_is_one_of_the_protocol()
    {
        var hubs = Routes().Select(found => found.Route.Metadata.GetMetadata<HubMetadata>()?.HubType).OfType<Type>().Distinct();
        var ours = Assert.Single(hubs, hub => hub.Name != "ComponentHub");
        var methods = ours.GetMethods().Where(method => method.GetBaseDefinition().DeclaringType == ours).ToList();

        Assert.DoesNotContain(methods, method => method.IsDefined(typeof(AllowAnonymousAttribute)));
        Assert.Equal(
            [AgentProtocol.Heartbeat, AgentProtocol.Hello, AgentProtocol.Report],
            methods.Select(method => method.GetCustomAttribute<HubMethodNameAttribute>()?.Name ?? method.Name).Order());
    }

    [Theory]
    [InlineData(Role.Viewer)]
    [InlineData(Role.Operator)]
    [InlineData(Role.Admin)]
    public async Task Each_route_of_the_API_refuses_exactly_the_roles_below_its_own(Role role)
    {
        using var client = Server.Client((await Server.IssueAsync(new { kind = "api", name = "walk", role })).Secret);
        var routes = Routes().Where(found => found.Url.StartsWith("/api/", StringComparison.Ordinal)
            && found.Url != $"/{AgentProtocol.JoinRoute}");
        var walked = new List<string>();
        foreach (var (route, method, url) in routes)
        {
            var operation = route.Metadata.GetMetadata<IEndpointNameMetadata>().EndpointName;
            var needed = ForAdmins.Contains(operation) ? Role.Admin : method == "GET" ? Role.Viewer : Role.Operator;
            var (status, text) = await SendAsync(client, method, url, Bodies.GetValueOrDefault(operation, "{}")).ReadAsync();

            Assert.True(
                role < needed
                    ? status == HttpStatusCode.Forbidden
                        && text.Contains($"the {needed} role", StringComparison.OrdinalIgnoreCase)
                    : (int)status is not (401 or 403 or >= 500),
                $"{operation} answers {(int)status} to {role}: {text}");
            walked.Add(operation);
        }

        Assert.Empty(ForAdmins.Except(walked));
    }

    private static Task<HttpResponseMessage> SendAsync(HttpClient client, string method, string url, string body) =>
        client.SendAsync(
            new HttpRequestMessage(HttpMethod.Parse(method), url)
            {
                Content = method is "PUT" or "POST" ? new StringContent(body, Encoding.UTF8, "application/json") : null,
            },
            Eventually.Cancellation);

    private List<(RouteEndpoint Route, string Method, string Url)> Routes() =>
    [
        .. from route in Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
           where route.Metadata.GetMetadata<StaticAssetDescriptor>() is null && route.RoutePattern.RawText != "{**path:file}"
           from method in route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]
           select (route, method, $"/{Regex.Replace(route.RoutePattern.RawText, "{[^}]+}", "999999").TrimStart('/')}"),
    ];
}
