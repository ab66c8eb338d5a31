namespace PmtuFleet.Lab;

/// <summary>A veth pair. Link <c>n</c> is 198.18.<c>n</c>.0/24 and 2001:db8:<c>n+1</c>::/64; its near end is host 1.</summary>
public sealed class Link
{
    internal const int Ipv6MinimumMtu = 1280;

    internal Link(int index, Node near, Node far, int mtu)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(index, byte.MaxValue);
        Mtu = mtu;
        Near = new LinkEnd(this, near, "to-" + far.Name, index, 1);
        Far = new LinkEnd(this, far, "to-" + near.Name, index, 2);

        // Without offload, a rule on a packet's length sees TCP segments as they would be on a wire.
        string Settings(LinkEnd end) => $"name {end.Interface} address {end.Mac} mtu {mtu} gso_max_segs 1";
        near.Shell($"ip link add {Settings(Near)} type veth peer {Settings(Far)} netns {far.ProcessId}");
        foreach (var end in Ends)
        {
            end.Node.Attach(end);
            end.Node.Shell($"ip link set {end.Interface} up");
        }
    }

    public LinkEnd Near { get; }

    public LinkEnd Far { get; }

    public int Mtu { get; private set; }

    internal LinkEnd[] Ends => [Near, Far];

    /// <summary>Changes both ends while traffic flows. Under 1280 the link carries no IPv6.</summary>
    public void SetMtu(int mtu)
    {
        // The sending end is the last to widen and the first to narrow, so the forward path changes in one step.
        foreach (var end in mtu < Mtu ? Ends : [Far, Near])
        {
            end.Node.Shell($"ip link set {end.Interface} mtu {mtu}");
        }

        var ipv6Returns = Mtu < Ipv6MinimumMtu && mtu >= Ipv6MinimumMtu;
        Mtu = mtu;
        if (ipv6Returns)
        {
            Routing.Apply(Near.Node);
            Routing.Apply(Far.Node);
        }
    }
}
