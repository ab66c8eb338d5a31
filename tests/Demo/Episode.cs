namespace PmtuFleet.Demo;

/// <summary>A fault that comes and goes.</summary>
internal sealed record Episode(string Story, Func<Fault> Begin)
{
    public static Episode[] In(DemoNetwork network) =>
    [
        new("A VXLAN overlay narrows the link to the cloud to 1450, silently: a black hole on every cloud path.",
            () => network.Uplink("cloud-gw").SilentLimit(1450)),
        new("Traffic from Frankfurt to London, but not back, takes a tunnel of 1440: the mesh shows a narrower return path.",
            () => network.LimitOneWay("fra", "lon", 1440)),
        new("The data centre fails over to a GRE tunnel of 1476. Its PTBs arrive, so hosts recover.",
            () => Narrow(network.Uplink("dc-gw"), 1476)),
        new("The link to the payments host is cut: unreachable, and no drop in size.",
            () => network.Uplink("payments").Cut()),
        new("London falls back on WireGuard at 1420, silently. Its agent reports through the black hole.",
            () => network.Uplink("lon-gw").SilentLimit(1420)),
        new("The shop's line loses 5% of its packets, whatever their size. No size should change.",
            () => network.Uplink("shop-gw").Lose(5)),
        new("The backup host's link drops everything over 1000 bytes.",
            () => network.Uplink("backup").SilentLimit(1000)),
    ];

    private static Fault Narrow(Link link, int mtu)
    {
        var usual = link.Mtu;
        link.SetMtu(mtu);
        return new Fault(() => link.SetMtu(usual));
    }
}
