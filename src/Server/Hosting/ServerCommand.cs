using System.CommandLine;

namespace PmtuFleet.Server.Hosting;

/// <summary>The command line. Each option falls back on the <c>PMTU_*</c> variable of the same name.</summary>
internal static class ServerCommand
{
    private const string Description = """
        The PmtuFleet server: dashboard, REST API, agent hub and a built-in agent.

        Each option is also an environment variable: --data-dir is PMTU_DATA_DIR.
        PMTU_ADMIN_TOKEN sets an API token, and PMTU_JOIN_TOKEN a token that agents join with.
        """;

    public static RootCommand Create(Func<ServerOptions, Task> run, Func<string, string?> environment)
    {
        var urls = Text("--urls", "URL", $"Where to listen; separate several with ';'. [default: {ServerOptions.DefaultUrls}]");
        var data = Text("--data-dir", "DIR", $"Where to keep the database and keys. [default: {DataDirectory.Default}]");
        var publicUrl = Text("--public-url", "URL", "The address to put in links. [default: the first of --urls]");
        var noAgent = new Option<bool>("--no-local-agent") { Description = "Do not run the built-in agent." };
        var timeout = Text("--agent-timeout", "SECONDS",
            $"Silence after which an agent's paths read \"no data\". [default: {ServerOptions.DefaultAgentTimeoutSeconds}]");
        var config = Text("--config", "FILE", "A YAML file of targets, meshes, rules and webhooks, applied whenever it changes.");
        var prune = new Option<bool>("--config-prune") { Description = "Remove what that file does not list." };
        var logLevel = Text("--log-level", "LEVEL", "debug, information, warning or error. [default: information]");

        var command = new RootCommand(Description) { urls, data, publicUrl, noAgent, timeout, config, prune, logLevel };
        command.SetAction(async (parsed, _) =>
        {
            string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;
            string? Read(Option<string> option) =>
                parsed.GetValue(option) ?? Variable("PMTU_" + option.Name[2..].Replace('-', '_').ToUpperInvariant());

            try
            {
                var prunes = parsed.GetValue(prune) || OptionValues.Flag("PMTU_CONFIG_PRUNE", Variable);
                await run(new ServerOptions
                {
                    Urls = OptionValues.Urls(Read(urls)),
                    DataDirectory = OptionValues.Directory(Read(data)),
                    PublicUrl = OptionValues.PublicUrl(Read(publicUrl)),
                    LocalAgent = !parsed.GetValue(noAgent) && !OptionValues.Flag("PMTU_NO_LOCAL_AGENT", Variable),
                    AgentTimeout = OptionValues.AgentTimeout(Read(timeout)),
                    ConfigFile = OptionValues.ConfigFile(Read(config), prunes),
                    ConfigPrune = prunes,
                    LogLevel = OptionValues.Level(Read(logLevel)),
                    AdminToken = OptionValues.Token("PMTU_ADMIN_TOKEN", Variable),
                    JoinToken = OptionValues.Token("PMTU_JOIN_TOKEN", Variable),
                });
                return 0;
            }
            catch (StartupException error)
            {
                await parsed.InvocationConfiguration.Error.WriteLineAsync($"pmtu-server: {error.Message}");
                return 1;
            }
        });
        return command;
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
