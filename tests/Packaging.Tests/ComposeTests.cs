using YamlDotNet.RepresentationModel;

namespace PmtuFleet.Packaging.Tests;

/// <summary>Compose's own reading of the file, which needs no container engine.</summary>
public sealed class ComposeTests : IDisposable
{
    private const string Compose = """
        if command -v docker-compose >/dev/null; then exec docker-compose "$@"; else exec docker compose "$@"; fi
        """;

    private readonly LabNetwork _lab = new();

    [Fact]
    public async Task It_is_refused_until_there_is_a_join_token()
    {
        var result = await ConfigAsync([]);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains("PMTU_JOIN_TOKEN", result.Error);
    }

    [Fact]
    public async Task Every_service_has_a_volume_and_a_health_check_and_the_agent_is_on_the_hosts_network()
    {
        var result = await ConfigAsync(new() { ["PMTU_JOIN_TOKEN"] = "chosen" }, "--profile", "postgres");

        Assert.True(result.ExitCode == 0, result.Error);
        var yaml = new YamlStream();
        yaml.Load(new StringReader(result.Output));
        var services = (YamlMappingNode)yaml.Documents[0].RootNode["services"];
        Assert.Equal(["agent", "postgres", "server"], services.Children.Keys.Select(name => name.ToString()).Order());
        Assert.All(services.Children.Values, service => Assert.NotEmpty((YamlSequenceNode)service["volumes"]));
        Assert.All(services.Children.Values, service => Assert.NotEmpty((YamlSequenceNode)service["healthcheck"]["test"]));
        Assert.Equal("host", (string?)services["agent"]["network_mode"]);
        Assert.Equal("chosen", (string?)services["agent"]["environment"]["PMTU_TOKEN"]);
        Assert.Equal("postgres", (string?)services["postgres"]["profiles"][0]);
    }

    public void Dispose() => _lab.Dispose();

    // The empty file stands in for .env, which a developer's checkout may have.
    private Task<ProcessResult> ConfigAsync(Dictionary<string, string> variables, params string[] options)
    {
        var empty = Path.Combine(_lab.Folder, "empty.env");
        File.WriteAllText(empty, "");
        return _lab.AddNode("host").RunAsync(
            new StartOptions { Environment = variables },
            "sh",
            ["-c", Compose, "sh", "--file", Checkout.At("docker-compose.yml"), "--env-file", empty, .. options, "config"]);
    }
}
