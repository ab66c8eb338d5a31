using System.CommandLine;
using Microsoft.Extensions.Logging.Console;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Reflect;
using PmtuFleet.Agent.Spool;
using PmtuFleet.Agent.Uplink;

namespace PmtuFleet.Agent.Run;

/// <summary><c>pmtu-agent run</c>: its options and their checks.</summary>
internal sealed class RunCommand : Command
{
    private const int MaxSpoolMebibytes = 4096;

    private readonly Option<string> _server = new("--server")
    {
        Description = "The server's URL.",
        HelpName = "URL",
        Required = true,
    };

    private readonly Option<string> _token = new("--token")
    {
        Description = "The join token. Needed the first time, and to join again if the server forgets this agent.",
    };

    private readonly Option<string> _name = new("--name") { Description = "Unique in the fleet. Default: the host's name." };

    private readonly Option<string[]> _labels = new("--label")
    {
        Description = "Targets select agents by label. Repeat it, or separate labels by commas in the variable.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<string> _stateFolder = new("--state-dir")
    {
        Description = "Holds the credential, the targets and the spool.",
        HelpName = "DIR",
        DefaultValueFactory = _ => DefaultStateFolder(),
    };

    private readonly Option<int> _spoolSize = new("--spool-mib")
    {
        Description = $"The most disk that undelivered events take, 1 to {MaxSpoolMebibytes} MiB. Beyond it the oldest go.",
        HelpName = "N",
        DefaultValueFactory = _ => 64,
    };

    private readonly Option<bool> _allowHttp = new("--allow-http") { Description = "Allow plain HTTP beyond loopback." };

    private readonly Option<bool> _reflect = new("--reflect")
    {
        Description = "Also run a STAMP reflector, so that a mesh can measure this agent. Any --reflect-* option implies it.",
    };

    private readonly Option<string> _advertise = new("--advertise")
    {
        Description = "The name or address at which other agents reach the reflector. Default: the address that the server sees.",
        HelpName = "HOST",
    };

    private readonly LimitOptions _limits;
    private readonly ReflectOptions _reflector;

    public RunCommand()
        : base("run", "Measure the targets that a server assigns, and report to it.")
    {
        foreach (
            var option in (Option[])
                [_server, _token, _name, _labels, _stateFolder, _spoolSize, _allowHttp, _reflect, _advertise])
        {
            Add(option);
        }

        (_reflector, _limits) = (new ReflectOptions(this, "--reflect-"), new LimitOptions(this));
        SetAction(async (parsed, cancel) =>
        {
            var options = Read(parsed);
            using var logging = LoggerFactory.Create(builder => builder.AddSimpleConsole(Format));
            await AgentLifetime.RunAsync(options, TimeProvider.System, logging.CreateLogger("agent"), cancel);
            return ExitCodes.Ok;
        });
    }

    internal RunOptions Read(ParseResult parsed)
    {
        var limits = _limits.Read(parsed);
        var reflects = parsed.GetValue(_reflect) || _reflector.AreGiven(parsed);
        return ReadUplink(parsed) with
        {
            Limits = limits,
            Reflector = reflects ? _reflector.Read(parsed) with { Key = limits.StampKey } : null,
            AdvertisedHost = parsed.GetValue(_advertise) switch
            {
                null => null,
                _ when !reflects => throw new CommandException("--advertise names the reflector. Give --reflect too."),
                var host when Uri.CheckHostName(host) != UriHostNameType.Unknown => host,
                var host => throw new CommandException($"--advertise takes a name or an address alone, not '{host}'."),
            },
        };
    }

    private RunOptions ReadUplink(ParseResult parsed) => new(
        ServerAddress.Parse(parsed.GetRequiredValue(_server), parsed.GetValue(_allowHttp)),
        CheckToken(parsed.GetValue(_token)?.Trim()),
        CheckName(parsed.GetValue(_name)),
        LabelList.Parse(parsed.GetValue(_labels) ?? []),
        parsed.GetValue(_stateFolder) is { Length: > 0 } folder ? folder : throw new CommandException("--state-dir is empty."),
        parsed.GetValue(_spoolSize) is >= 1 and <= MaxSpoolMebibytes and var size
            ? SpoolLimits.OfMebibytes(size)
            : throw new CommandException($"--spool-mib must be from 1 to {MaxSpoolMebibytes}."));

    // It goes into a header.
    private static string? CheckToken(string? token) =>
        token is null || (token.Length > 0 && token.All(c => c is >= ' ' and <= '~'))
            ? token
            : throw new CommandException("--token must be printable ASCII, and not empty.");

    private static string? CheckName(string? name) => name is null || (name.Length > 0 && !name.Any(char.IsControl))
        ? name
        : throw new CommandException("--name must be printable, and not empty.");

    private static string DefaultStateFolder()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        var parent = Environment.IsPrivilegedProcess ? "/var/lib"
            : Environment.GetEnvironmentVariable("XDG_STATE_HOME") is { Length: > 0 } chosen ? chosen
            : Path.Combine(home, ".local", "state");
        return Path.Combine(parent, "pmtu-agent");
    }

    private static void Format(SimpleConsoleFormatterOptions format)
    {
        format.SingleLine = true;
        format.UseUtcTimestamp = true;
        format.TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ ";
    }
}
