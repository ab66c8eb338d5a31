using System.Text.RegularExpressions;

namespace PmtuFleet.Lab;

/// <summary>Rules and counters in a node's nftables.</summary>
public static partial class Firewall
{
    internal const string EmptyTable = """
        add table inet lab
        add chain inet lab tally { type filter hook prerouting priority -500; }
        add chain inet lab prerouting { type filter hook prerouting priority -450; }
        add chain inet lab input { type filter hook input priority 0; }
        add chain inet lab forward { type filter hook forward priority 0; }
        add chain inet lab output { type filter hook output priority 0; }
        add chain inet lab postrouting { type filter hook postrouting priority 0; }
        """;

    /// <summary>Adds any nftables rule, such as <c>udp dport 53 drop</c>.</summary>
    public static Fault Rule(this Node node, Chain chain, string rule)
    {
        var place = $"inet lab {chain.ToString().ToLowerInvariant()}";
        var handle = Handle().Match(node.Shell($"nft --echo --handle 'add rule {place} {rule}'")).Groups[1].Value;
        return new Fault(() => node.Shell($"nft delete rule {place} handle {handle}"));
    }

    /// <summary>Counts the packets that arrive and match, such as <c>icmp type echo-request</c>, ahead of any fault.</summary>
    public static PacketCounter Count(this Node node, string match)
    {
        var name = $"c{Guid.NewGuid():N}";
        node.Shell($"nft 'add counter inet lab {name}; add rule inet lab tally {match} counter name {name}'");
        return new PacketCounter(node, name);
    }

    [GeneratedRegex(@"# handle (\d+)")]
    private static partial Regex Handle();
}
