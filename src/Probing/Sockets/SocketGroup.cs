using System.Runtime.InteropServices;
using PmtuFleet.Discovery;
using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

/// <summary>Hears what comes from one address.</summary>
internal interface IListener
{
    /// <summary>Returns false for a datagram that is not its own.</summary>
    bool OnDatagram(in Datagram datagram, int flow);

    /// <summary>A socket had no room for some packets, and nobody can say whose they were.</summary>
    void OnOverflow();
}

/// <summary>The sockets of one transport, family and interface, which all such paths share: at most one a flow.</summary>
internal sealed class SocketGroup : IDisposable
{
    private readonly FlowSocket?[] _flows = new FlowSocket?[PathOptions.MaxFlows];
    private readonly Dictionary<Address, IListener[]> _listeners = [];
    private readonly Poller _poller;
    private readonly byte[] _buffer;

    public SocketGroup(SocketKey key, Poller poller, byte[] receiveBuffer)
    {
        (Key, _poller, _buffer) = (key, poller, receiveBuffer);

        // A missing privilege shows now, and not at the first probe.
        _ = Flow(0);
    }

    public SocketKey Key { get; }

    public bool IsIdle => _listeners.Count == 0;

    public FlowSocket Flow(int flow)
    {
        if (_flows[flow] is not { } opened)
        {
            opened = Key.Transport.Open(Key.Ipv6, Key.Interface, _flows[0]);
            if (opened.Socket != _flows[0]?.Socket)
            {
                Watch(opened.Socket, flow);
            }

            _flows[flow] = opened;
        }

        return opened;
    }

    public void Listen(Address remote, IListener listener)
    {
        ref var listeners = ref CollectionsMarshal.GetValueRefOrAddDefault(_listeners, remote, out _);
        listeners = [.. listeners ?? [], listener];
    }

    public void Forget(Address remote, IListener listener)
    {
        _listeners[remote] = Array.FindAll(_listeners[remote], other => other != listener);
        if (_listeners[remote].Length == 0)
        {
            _listeners.Remove(remote);
        }
    }

    public void Dispose()
    {
        foreach (var socket in _flows.OfType<FlowSocket>().Select(flow => flow.Socket).Distinct())
        {
            _poller.Remove(socket.Descriptor);
            socket.Dispose();
        }

        Array.ForEach(_flows, flow => flow?.Reservation?.Dispose());
    }

    private void Watch(ProbeSocket socket, int flow)
    {
        DatagramHandler deliver = (in datagram) => Deliver(in datagram, flow);
        _poller.Add(socket.Descriptor, ready =>
        {
            if (socket.HasOverflowed())
            {
                foreach (var listener in _listeners.Values.SelectMany(listeners => listeners))
                {
                    listener.OnOverflow();
                }
            }

            socket.Drain(ready, _buffer, deliver);
        });
    }

    private void Deliver(in Datagram datagram, int flow)
    {
        foreach (var listener in _listeners.GetValueOrDefault(datagram.Remote.Address) ?? [])
        {
            if (listener.OnDatagram(in datagram, flow))
            {
                return;
            }
        }
    }
}

/// <summary>The index is part of the key because an interface that is made anew under its old name needs new sockets.</summary>
internal readonly record struct SocketKey(Transport Transport, bool Ipv6, string? Interface, int InterfaceIndex);
