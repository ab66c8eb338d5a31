using System.CommandLine;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Contracts;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Discovery;

namespace PmtuFleet.Agent.Probe;

/// <summary>The arguments that say what to measure, and how. They mirror a target's settings.</summary>
internal sealed class TargetOptions
{
    public const int SmallestSize = 68;
    public const int LargestSize = 65535;

    private readonly Argument<string> _host = new("HOST") { Description = "A name or an address." };

    private readonly Option<string> _protocol = new Option<string>("--protocol")
    {
        Description = "What to send.",
        DefaultValueFactory = _ => Protocols.Icmp,
    }.AcceptOnlyFromAmong([.. Protocols.All]);

    private readonly Option<int?> _port = new Option<int?>("--port")
    {
        Description = "The target's port, if not the protocol's usual one.",
    }.Between(1, ushort.MaxValue);

    private readonly Option<int?> _sctpPort = new Option<int?>("--sctp-port")
    {
        Description = "For sctp, the SCTP port inside UDP (default 7).",
        HelpName = "port",
    }.Between(1, ushort.MaxValue);

    private readonly Option<bool> _ipv4 = new("--ipv4", "-4") { Description = "Use the host's IPv4 address." };
    private readonly Option<bool> _ipv6 = new("--ipv6", "-6") { Description = "Use the host's IPv6 address." };

    private readonly Option<string> _strategy = new Option<string>("--strategy")
    {
        Description = $"How to search: {string.Join(", ", Strategies.All)}.",
        HelpName = "name",
        DefaultValueFactory = _ => Strategies.Default,
    }.AcceptOnlyFromAmong([.. Strategies.All]);

    private readonly Option<int[]> _plateaus = new("--plateaus")
    {
        Description = "Replace the strategy's table of likely sizes.",
        HelpName = "size,...",
        CustomParser = result => NumberOptions.ParseList(result, SmallestSize, LargestSize),
    };

    private readonly Option<int?> _pinned = new Option<int?>("--pinned-mtu")
    {
        Description = "Confirm this size, and send nothing larger.",
        HelpName = "size",
    }.Between(SmallestSize, LargestSize);

    private readonly Option<bool> _verifyLoss = new("--verify-loss")
    {
        Description = "Also check whether full-size packets are lost more often than small ones.",
    };

    private readonly Option<int?> _flows = new Option<int?>("--flows")
    {
        Description = "How many flows to check, for a bad member of an ECMP group.",
        HelpName = "count",
    }.Between(1, PathOptions.MaxFlows);

    private readonly Option<string> _source = new("--source")
    {
        Description = "The local address to send from.",
        HelpName = "address",
    };
    private readonly Option<string> _interface = new("--interface")
    {
        Description = "The interface to send through.",
        HelpName = "name",
    };
    private readonly Option<int?> _dscp = new Option<int?>("--dscp")
    {
        Description = "The DSCP of every probe.",
        HelpName = "0-63",
    }.Between(0, 63);

    public TargetOptions(Command command)
    {
        command.Add(_host);
        Option[] options =
        [
            _protocol,
            _port,
            _sctpPort,
            _ipv4,
            _ipv6,
            _strategy,
            _plateaus,
            _pinned,
            _verifyLoss,
            _flows,
            _source,
            _interface,
            _dscp,
        ];
        Array.ForEach(options, command.Add);
    }

    public Assignment Read(ParseResult parsed)
    {
        var family = (parsed.GetValue(_ipv4), parsed.GetValue(_ipv6)) switch
        {
            (true, true) => throw new CommandException("Give -4 or -6, not both."),
            (true, _) => FamilyChoice.Ipv4,
            (_, true) => FamilyChoice.Ipv6,
            _ => FamilyChoice.Both,
        };
        var (host, protocol) = (parsed.GetRequiredValue(_host).Trim(), parsed.GetRequiredValue(_protocol));
        if (protocol == Protocols.Icmp && parsed.GetValue(_port) is not null)
        {
            throw new CommandException("ICMP has no ports. Give --protocol too.");
        }

        return new Assignment(0, host, host, protocol, family, parsed.GetRequiredValue(_strategy))
        {
            Port = parsed.GetValue(_port),
            SctpPort = parsed.GetValue(_sctpPort),
            Plateaus = parsed.GetValue(_plateaus),
            PinnedMtu = parsed.GetValue(_pinned),
            VerifyLoss = parsed.GetValue(_verifyLoss),
            Flows = parsed.GetValue(_flows),
            Source = parsed.GetValue(_source),
            Interface = parsed.GetValue(_interface),
            Dscp = parsed.GetValue(_dscp) ?? 0,
        };
    }
}
