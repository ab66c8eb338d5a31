namespace PmtuFleet.Lab;

/// <summary>The usual lab, a straight line: <c>agent -0- r1 -1- r2 -2- r3 -3- target</c>.</summary>
public sealed class LabPath : IDisposable
{
    /// <param name="linkMtus">One for each link, from the agent's. None means four links of 1500.</param>
    public LabPath(params int[] linkMtus)
    {
        linkMtus = linkMtus.Length > 0 ? linkMtus : [1500, 1500, 1500, 1500];
        try
        {
            Agent = Network.AddNode("agent");
            Routers = [.. Enumerable.Range(1, linkMtus.Length - 1).Select(hop => Network.AddNode($"r{hop}"))];
            Target = Network.AddNode("target");
            Links = [.. linkMtus.Select((mtu, index) => Network.Connect(Network.Nodes[index], Network.Nodes[index + 1], mtu))];
            Network.Route();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public LabNetwork Network { get; } = new();

    public Node Agent { get; }

    public IReadOnlyList<Node> Routers { get; }

    public Node Target { get; }

    /// <summary>Link <c>n</c> leaves hop <c>n</c>, so narrowing it makes hop <c>n</c> the bottleneck.</summary>
    public IReadOnlyList<Link> Links { get; }

    /// <summary>The router at a hop, from 1.</summary>
    public Node Router(int hop) => Routers[hop - 1];

    /// <summary>Makes every narrow link a black hole, in both directions.</summary>
    public Fault FilterPtbs() => Fault.All(Routers.Select(router => router.FilterPtbs()));

    public void Dispose() => Network.Dispose();
}
