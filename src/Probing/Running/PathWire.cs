using PmtuFleet.Discovery;
using PmtuFleet.Probing.Addressing;
using PmtuFleet.Probing.Linux;
using PmtuFleet.Probing.Protocols;
using PmtuFleet.Probing.Routing;
using PmtuFleet.Probing.Sockets;

namespace PmtuFleet.Probing.Running;

/// <summary>One path's way onto the network: its route, and its share of the loop's sockets.</summary>
internal sealed class PathWire : IWire
{
    private readonly ProbeLoop _loop;
    private readonly PathPlan _plan;
    private readonly IListener _listener;
    private SocketGroup _sockets;
    private long _routeVersion = -1;

    public PathWire(ProbeLoop loop, PathPlan plan, IListener listener)
    {
        (_loop, _plan, _listener) = (loop, plan, listener);
        var index = InterfaceIndex();
        if (plan.Interface is { } name && index == 0)
        {
            throw new ProbeException(
                "badInterface",
                $"This host has no interface named '{name}'.",
                "See 'ip link' for the names.");
        }

        _sockets = loop.Sockets(new SocketKey(plan.Protocol.Transport, Remote.Address.IsV6, plan.Interface, index));
        if (FindRoute(index) is { IsBroadcast: true })
        {
            throw new ProbeException(AddressGuard.Broadcast(plan.Address));
        }

        _sockets.Listen(Remote.Address, listener);
    }

    public Endpoint Remote => _plan.Remote;

    /// <summary>Null while the host has no route to the target.</summary>
    public Route? Route { get; private set; }

    public Address Source => Route?.Source ?? Address.Any(Remote.Address.IsV6);

    public IpVersion Ip => _plan.Options.Ip;

    /// <summary>With no route nothing is sent, so the stand-in size is never measured against.</summary>
    public int InterfaceMtu => Route?.InterfaceMtu ?? Ip.MinimumMtu;

    /// <summary>What the kernel said to the last packet.</summary>
    public Errno LastError { get; private set; }

    /// <summary>Asks for the route again if any has changed.</summary>
    public void Refresh()
    {
        if (_routeVersion == _loop.Routes.Version)
        {
            return;
        }

        _routeVersion = _loop.Routes.Version;
        var index = InterfaceIndex();
        if (index != 0 && index != _sockets.Key.InterfaceIndex)
        {
            var remade = _loop.Sockets(_sockets.Key with { InterfaceIndex = index });
            Close();
            (_sockets = remade).Listen(Remote.Address, _listener);
        }

        Route = _plan.Interface is not null && index == 0 ? null : FindRoute(index);
    }

    public ushort LocalPort(int flow) => _sockets.Flow(flow).Port;

    public Span<byte> Packet(int size) => _loop.Packets.Take(size - Ip.Header - _plan.Protocol.Transport.HeaderSize);

    public void Send(ReadOnlySpan<byte> payload, Probe probe)
    {
        LastError = Errno.None;
        if (Route is null)
        {
            return;
        }

        // A raw TCP segment's checksum covers its source, so the kernel must not choose another.
        var flow = _sockets.Flow(probe.Flow);
        var source = flow.Reservation is null ? _plan.Source : Source;
        LastError = flow.Socket.Send(payload, Remote, new PacketOptions(probe.Ttl, _plan.Dscp, source, FlowLabel(flow.Port)));
        _loop.Budget.Spend(_loop.Now);
    }

    public void Close() => _sockets.Forget(Remote.Address, _listener);

    /// <summary>Fibonacci hashing spreads a port over the 19 bits of a stateless label (RFC 6437).</summary>
    private static int FlowLabel(ushort port) => (int)((port * 2654435769u) >> 13) | 1;

    private int InterfaceIndex() => _plan.Interface is { } name ? Libc.InterfaceIndex(name) : 0;

    private Route? FindRoute(int index) =>
        _loop.Routes.Find(Remote.Address, _plan.Source, index != 0 ? index : (int)Remote.Scope);
}
