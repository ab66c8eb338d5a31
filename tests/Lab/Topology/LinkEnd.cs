using System.Net;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Lab;

/// <summary>One interface of one node. Its addresses are from the ranges set aside for benchmarks and documentation.</summary>
public sealed class LinkEnd
{
    private readonly Link _link;
    private readonly int _subnet;
    private readonly int _host;

    internal LinkEnd(Link link, Node node, string name, int subnet, int host) =>
        (_link, Node, Interface, _subnet, _host) = (link, node, name, subnet, host);

    public Node Node { get; }

    public string Interface { get; }

    internal LinkEnd Peer => _link.Near == this ? _link.Far : _link.Near;

    internal string Mac => $"02:00:00:00:{_subnet:x2}:{_host:x2}";

    internal IpFamily[] Families => _link.Mtu >= Link.Ipv6MinimumMtu ? [IpFamily.Ipv4, IpFamily.Ipv6] : [IpFamily.Ipv4];

    public string Address(IpFamily family = IpFamily.Ipv4) => Format(family, _host);

    internal static int PrefixLength(IpFamily family) => family == IpFamily.Ipv4 ? 24 : 64;

    internal string Subnet(IpFamily family) => $"{Format(family, 0)}/{PrefixLength(family)}";

    private string Format(IpFamily family, int host) =>
        IPAddress.Parse(family == IpFamily.Ipv4 ? $"198.18.{_subnet}.{host}" : $"2001:db8:{_subnet + 1}::{host}").ToString();
}
