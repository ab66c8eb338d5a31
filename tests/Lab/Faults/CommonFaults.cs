namespace PmtuFleet.Lab;

/// <summary>The ways in which real networks break path MTU discovery. Each acts on IPv4 and IPv6.</summary>
public static class CommonFaults
{
    private const string Ipv4Ptb = "icmp type destination-unreachable icmp code frag-needed";
    private const string Ipv6Ptb = "icmpv6 type packet-too-big";

    /// <summary>The node neither sends nor forwards a PTB.</summary>
    public static Fault FilterPtbs(this Node node) =>
        Fault.All([node.Rule(Chain.Postrouting, $"{Ipv4Ptb} drop"), node.Rule(Chain.Postrouting, $"{Ipv6Ptb} drop")]);

    /// <summary>The node's own PTBs claim this size, whatever the truth. On recent kernels it needs real root.</summary>
    public static Fault MisreportPtbs(this Node node, int claimed)
    {
        try
        {
            return Fault.All(
            [
                node.Rule(Chain.Output, $"{Ipv4Ptb} icmp mtu set {claimed}"),
                node.Rule(Chain.Output, $"{Ipv6Ptb} icmpv6 mtu set {claimed}"),
            ]);
        }
        catch (InvalidOperationException refusal) when (!Privileges.HasOtherUsers)
        {
            throw new InvalidOperationException(
                "This kernel does not let nftables rewrite packets in a user namespace. Run this test as root.", refusal);
        }
    }

    /// <summary>Larger packets that leave by this end vanish: one direction, exact to the byte, and with no PTB.</summary>
    public static Fault SilentLimit(this LinkEnd end, int size) =>
        end.Node.Rule(Chain.Forward, $"oifname \"{end.Interface}\" meta length > {size} drop");

    /// <summary>Larger packets that a router forwards over the link vanish, in both directions.</summary>
    public static Fault SilentLimit(this Link link, int size) => Fault.All(link.Ends.Select(end => end.SilentLimit(size)));

    /// <summary>Drops this share of the packets in each direction, whatever their size.</summary>
    public static Fault Lose(this Link link, int percent) => DropArriving(link, $"numgen random mod 100 < {percent}");

    /// <summary>Drops everything. The interfaces stay up, so nobody is told.</summary>
    public static Fault Cut(this Link link) => DropArriving(link, "");

    private static Fault DropArriving(Link link, string match) =>
        Fault.All(link.Ends.Select(end => end.Node.Rule(Chain.Prerouting, $"iifname \"{end.Interface}\" {match} drop")));
}
