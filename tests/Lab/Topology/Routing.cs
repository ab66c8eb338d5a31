using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Lab;

/// <summary>Addresses and routes. There is no default route, so an address outside the lab fails in the sender.</summary>
internal static class Routing
{
    public static void Apply(Node node) =>
        node.Shell($"ip -batch - <<END\n{string.Join('\n', Addresses(node).Concat(Routes(node)))}\nEND");

    private static IEnumerable<string> Addresses(Node node)
    {
        foreach (var end in node.Ends)
        {
            foreach (var family in end.Families)
            {
                var noDad = family == IpFamily.Ipv6 ? "nodad" : "";
                yield return $"address replace {end.Address(family)}/{LinkEnd.PrefixLength(family)} dev {end.Interface} {noDad}";

                // Fixed neighbours keep ARP's delays, and its errors over a cut link, out of a test.
                yield return $"neighbour replace {end.Peer.Address(family)} lladdr {end.Peer.Mac} dev {end.Interface}";
            }
        }
    }

    private static IEnumerable<string> Routes(Node origin)
    {
        var visited = new HashSet<Node> { origin };
        var known = origin.Ends.Select(end => end.Subnet(IpFamily.Ipv4)).ToHashSet();
        var frontier = new Queue<(Node Node, LinkEnd Exit)>(origin.Ends.Select(end => (end.Peer.Node, end)));
        while (frontier.TryDequeue(out var step))
        {
            if (!visited.Add(step.Node))
            {
                continue;
            }

            foreach (var end in step.Node.Ends.Where(end => known.Add(end.Subnet(IpFamily.Ipv4))))
            {
                frontier.Enqueue((end.Peer.Node, step.Exit));
                foreach (var family in step.Exit.Families)
                {
                    yield return $"route replace {end.Subnet(family)} via {step.Exit.Peer.Address(family)}";
                }
            }
        }
    }
}
