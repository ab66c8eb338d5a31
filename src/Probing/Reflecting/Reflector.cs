using PmtuFleet.Probing.Linux;
using PmtuFleet.Probing.Protocols;
using PmtuFleet.Probing.Routing;
using PmtuFleet.Probing.Sockets;

namespace PmtuFleet.Probing.Reflecting;

/// <summary>Answers STAMP requests on a thread of its own. A port under 1024 needs CAP_NET_BIND_SERVICE.</summary>
public sealed class Reflector : IAsyncDisposable
{
    /// <summary>RFC 5357, section 4.2.1, so that a sender can count the hops back.</summary>
    private const int ReplyTtl = 255;

    private readonly byte[] _buffer = new byte[ProbeSocket.LargestDatagram];
    private readonly List<ProbeSocket> _sockets = [];
    private readonly Poller _poller;
    private readonly RouteTable _routes;
    private readonly Reflection _reflection;
    private volatile bool _stopping;

    /// <exception cref="ProbeException">The port cannot be had.</exception>
    public Reflector(ReflectorOptions options, TimeProvider time)
    {
        ProtocolCatalog.RequireLinux();
        (_poller, _reflection) = (new Poller(), new Reflection(options, time));
        _routes = new RouteTable(_poller);
        try
        {
            Listen(ipv6: false, options.Port);
            Listen(ipv6: true, options.Port);
        }
        catch (ProbeException failure) when (failure.Problem.Code == Descriptor.FamilyUnavailable)
        {
            // A host without IPv6 still answers IPv4.
        }
        catch (ProbeException)
        {
            Close();
            throw;
        }

        Completion = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Ends after disposal, or faults if the thread fails.</summary>
    public Task Completion { get; }

    public async ValueTask DisposeAsync()
    {
        _stopping = true;
        _poller.Wake();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Close();
    }

    private void Listen(bool ipv6, int port)
    {
        var socket = new ProbeSocket(Transport.BoundSocket(ipv6, Sys.SOCK_DGRAM, port), ipv6, raw: false);
        _sockets.Add(socket);
        int[] details = ipv6
            ? [Sys.IPV6_RECVPKTINFO, Sys.IPV6_RECVHOPLIMIT, Sys.IPV6_RECVTCLASS]
            : [Sys.IP_PKTINFO, Sys.IP_RECVTTL, Sys.IP_RECVTOS];
        Array.ForEach(details, option => socket.Descriptor.Set(ipv6 ? Sys.SOL_IPV6 : Sys.SOL_IP, option, 1));
        DatagramHandler answer = (in request) => Answer(socket, in request);
        _poller.Add(socket.Descriptor, ready => socket.Drain(ready, _buffer, answer));
    }

    /// <summary>
    /// The reply comes from the address that was asked. The kernel refuses a broadcast or multicast source, so a request
    /// to many hosts is answered by none.
    /// </summary>
    private void Answer(ProbeSocket socket, in Datagram request)
    {
        if (request is { Error: null, Local: { } local } && _routes.MtuOf(request.InterfaceIndex) is { } mtu
            && _reflection.Answer(in request, mtu) is { IsEmpty: false } reply)
        {
            _ = socket.Send(reply, request.Remote, new PacketOptions(ReplyTtl, request.TrafficClass >> 2, local));
        }
    }

    private void Run()
    {
        while (!_stopping)
        {
            _poller.Wait(TimeSpan.MaxValue);
            _poller.Dispatch();
        }
    }

    private void Close()
    {
        _sockets.ForEach(socket => socket.Dispose());
        _routes.Dispose();
        _poller.Dispose();
    }
}
