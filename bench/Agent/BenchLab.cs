using System.Diagnostics;

namespace PmtuFleet.Bench.Agent;

/// <summary>
/// A real server, and a host that answers for a whole network behind one router:
/// <code>server - agent - r1 - target</code>
/// </summary>
internal sealed class BenchLab : IDisposable
{
    /// <summary>Of the range set aside for benchmarks. The lab has no link to the outside.</summary>
    private const string Hosts = "198.19.0.0/16";

    private readonly LabPath _path = new(1500, 1500);

    public Node Prober => _path.Agent;

    public LabServer Server { get; private set; } = null!;

    /// <summary>The probes that have reached the target.</summary>
    public PacketCounter Probes { get; private set; } = null!;

    public static string Host(int index) => $"198.19.{index / 250}.{1 + (index % 250)}";

    /// <summary>Returns the native agent, connected.</summary>
    public async Task<LabProcess> StartAsync()
    {
        await PublishAgentAsync();
        var host = _path.Network.AddNode("server");
        _path.Network.Connect(Prober, host);
        _path.Network.Route();
        _path.Target.Shell($"ip route add local {Hosts} dev lo");
        _path.Router(1).Shell($"ip route add {Hosts} via {_path.Target.Address()}");
        Prober.Shell($"ip route add {Hosts} via {_path.Router(1).Address()}");
        Prober.AllowPingSockets();
        Probes = _path.Target.Count("icmp type echo-request");
        Server = await LabServer.StartAsync(host);
        var agent = Server.StartAgent(Prober);
        await agent.WaitForLogAsync("Connected to");
        return agent;
    }

    /// <summary>Writes a file that the lab's programs find in their working directory.</summary>
    public Task WriteAsync(string name, IEnumerable<string> lines) =>
        File.WriteAllLinesAsync(Path.Combine(_path.Network.Folder, name), lines);

    public void Dispose() => _path.Dispose();

    private static async Task PublishAgentAsync()
    {
        if (Environment.GetEnvironmentVariable("LAB_AGENT") is { Length: > 0 })
        {
            return;
        }

        var (project, folder) = ($"{Programs.RepositoryRoot}/src/Agent", $"{Programs.RepositoryRoot}/artifacts/agent");
        using var publish = Process.Start("dotnet", ["publish", project, "-c", "Release", "-o", folder, "-v", "quiet"]);
        await publish.WaitForExitAsync();
        Environment.SetEnvironmentVariable(
            "LAB_AGENT", publish.ExitCode == 0 ? $"{folder}/pmtu-agent" : throw new IOException("The agent did not publish."));
    }
}
