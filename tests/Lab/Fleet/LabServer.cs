using System.Security.Cryptography;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Lab;

/// <summary>A real <c>pmtu-server</c> in a node, without its built-in agent, and reachable from this process.</summary>
public sealed class LabServer
{
    private const int Port = 5080;

    private readonly string _adminToken = RandomNumberGenerator.GetHexString(32);

    private LabServer(Node node, int localPort)
    {
        Node = node;
        LocalUrl = $"http://127.0.0.1:{localPort}";
        DataFolder = Path.Combine(node.Network.Folder, $"{node.Name}-data");
        Api = node.Network.Own(new ServerApi(LocalUrl, _adminToken));
    }

    public Node Node { get; }

    /// <summary>Where this process and a browser find the server. The lab's faults do not touch that route.</summary>
    public string LocalUrl { get; }

    public string DataFolder { get; }

    public string JoinToken { get; } = RandomNumberGenerator.GetHexString(32);

    public ServerApi Api { get; }

    /// <summary>The latest process. Stop it or kill it, then call <see cref="RestartAsync"/>.</summary>
    public LabProcess Process { get; private set; } = null!;

    /// <param name="node">Where it runs.</param>
    /// <param name="localPort">The port of <see cref="LocalUrl"/>. 0 picks a free one.</param>
    public static async Task<LabServer> StartAsync(Node node, int localPort = 0)
    {
        var server = new LabServer(node, await node.PublishAsync(Port, localPort));
        await server.RestartAsync();
        return server;
    }

    /// <summary>Where other nodes find the server.</summary>
    public string Url(IpFamily family = IpFamily.Ipv4) =>
        new UriBuilder("http", Node.Address(family), Port).Uri.GetLeftPart(UriPartial.Authority);

    /// <summary>The one-time link that sets the admin password.</summary>
    public async Task<string> SetupLinkAsync() => (await Process.WaitForLogAsync(@"http\S+/setup\?\S+")).Value;

    public async Task RestartAsync()
    {
        Process?.Dispose();
        Process = Node.Start(
            new StartOptions { Environment = { ["PMTU_ADMIN_TOKEN"] = _adminToken, ["PMTU_JOIN_TOKEN"] = JoinToken } },
            Programs.Server,
            "--urls", $"http://[::]:{Port}", "--public-url", LocalUrl, "--data-dir", DataFolder, "--no-local-agent");
        await Process.WaitForLogAsync("listening on");
    }

    /// <summary>Starts <c>pmtu-agent run</c>, named after its node. Each start on a node finds the same state folder.</summary>
    public LabProcess StartAgent(Node node, params string[] arguments)
    {
        // As variables, so that an argument can override any of them.
        var defaults = new StartOptions
        {
            Environment =
            {
                ["PMTU_SERVER"] = Url(),
                ["PMTU_TOKEN"] = JoinToken,
                ["PMTU_NAME"] = node.Name,
                ["PMTU_STATE_DIR"] = StateFolder(node),
                ["PMTU_ALLOW_HTTP"] = "true",
            },
        };
        return node.Start(defaults, Programs.Agent, ["run", .. arguments]);
    }

    public static string StateFolder(Node agent) => Path.Combine(agent.Network.Folder, $"{agent.Name}-state");
}
