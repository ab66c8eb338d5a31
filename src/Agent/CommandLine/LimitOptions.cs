using System.CommandLine;
using System.Net;
using PmtuFleet.Probing;

namespace PmtuFleet.Agent.CommandLine;

/// <summary>The options with which a host's owner bounds what is sent from it.</summary>
internal sealed class LimitOptions
{
    private readonly Option<IPNetwork[]> _allow = new("--allow")
    {
        Description = "Probe only these networks. Without it, any address.",
        HelpName = "network,...",
        CustomParser = ListOptions.ParseNetworks,
    };

    private readonly Option<int?> _rate = new Option<int?>("--max-pps")
    {
        Description = $"The most probe packets to send in a second (default {ProbeLimits.DefaultPacketsPerSecond}).",
        HelpName = "count",
    }.Between(1, 1_000_000);

    private readonly StampKeyOption _key;

    public LimitOptions(Command command)
    {
        command.Add(_allow);
        command.Add(_rate);
        _key = new StampKeyOption(command);
    }

    public ProbeLimits Read(ParseResult parsed) => new()
    {
        AllowedNetworks = parsed.GetValue(_allow) ?? [],
        PacketsPerSecond = parsed.GetValue(_rate) ?? ProbeLimits.DefaultPacketsPerSecond,
        StampKey = _key.Read(parsed),
    };
}
