using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Demo;

/// <summary>
/// A small company: three sites with an agent each, and three places where its hosts live, all joined by one core router.
/// <code>
/// fra-1 - fra-gw ------+        +- dc-gw ------ database, web, storage, backup, archive
/// lon-1 - lon-gw ------+- core -+- cloud-gw --- api, k8s, queue, registry
/// shop-1 - shop-gw ----+   |    +- partner-gw - payments, sftp, edi
///                        server
/// </code>
/// </summary>
internal sealed class DemoNetwork
{
    private readonly LabNetwork _lab;
    private readonly Node _core;
    private readonly Dictionary<string, Link> _uplinks = [];

    public DemoNetwork(LabNetwork lab)
    {
        (_lab, _core) = (lab, lab.AddNode("core"));
        Server = Attach(_core, "server");
        AddSite("fra", "datacentre", 1500);
        AddSite("lon", "office", 1500);

        // PPPoE, and its PTBs arrive: narrow but healthy.
        AddSite("shop", "branch", 1492);

        AddHosts("dc", ("database", "both"), ("web", "both"), ("storage", "ipv4"), ("backup", "ipv4"), ("archive", "ipv4"));
        AddHosts("cloud", ("api", "both"), ("k8s", "ipv4"), ("queue", "ipv4"), ("registry", "ipv6"));
        AddHosts("partner", ("payments", "ipv4"), ("sftp", "ipv4"), ("edi", "ipv4"));
        lab.Route();

        // Standing faults: a host that is gone, a healthy tunnel, and a VPN whose firewall eats PTBs.
        Uplink("archive").Cut();
        Uplink("registry").SetMtu(1460);
        Uplink("sftp").SetMtu(1400);
        Uplink("sftp").Near.Node.FilterPtbs();

        foreach (var site in Sites)
        {
            site.Agent.SetHosts([.. from host in Hosts
                                    from family in Enum.GetValues<IpFamily>()
                                    select (host.DnsName, host.Node.Address(family))]);
        }
    }

    public Node Server { get; }

    public List<Site> Sites { get; } = [];

    public List<Host> Hosts { get; } = [];

    /// <summary>The link from a node toward the core. Its near end is on the core's side.</summary>
    public Link Uplink(string node) => _uplinks[node];

    /// <summary>Larger packets from one site's agent to another's vanish at the core. Those the other way pass.</summary>
    public Fault LimitOneWay(string from, string to, int size)
    {
        string Agent(string site) => Sites.Single(found => found.Name == site).Agent.Address();
        return _core.Rule(Chain.Forward, $"ip saddr {Agent(from)} ip daddr {Agent(to)} meta length > {size} drop");
    }

    private void AddSite(string name, string kind, int mtu) =>
        Sites.Add(new Site(name, kind, Attach(Attach(_core, $"{name}-gw", mtu), $"{name}-1")));

    private void AddHosts(string zone, params (string Name, string Family)[] hosts)
    {
        var gateway = Attach(_core, $"{zone}-gw");
        Hosts.AddRange(hosts.Select(host => new Host(zone, host.Family, Attach(gateway, host.Name))));
    }

    private Node Attach(Node parent, string name, int mtu = 1500)
    {
        var node = _lab.AddNode(name);
        _uplinks[name] = _lab.Connect(parent, node, mtu);
        return node;
    }

    internal sealed record Site(string Name, string Kind, Node Agent);

    internal sealed record Host(string Zone, string Family, Node Node)
    {
        public string DnsName => $"{Node.Name}.{Zone}.example.net";
    }
}
