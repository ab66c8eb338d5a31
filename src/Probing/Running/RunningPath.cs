using PmtuFleet.Discovery;
using PmtuFleet.Probing.Linux;
using PmtuFleet.Probing.Protocols;
using PmtuFleet.Probing.Sockets;

namespace PmtuFleet.Probing.Running;

/// <summary>Carries events between one engine and its codec, and keeps the engine's timer set.</summary>
internal sealed class RunningPath : IListener
{
    /// <summary>How long a protocol's goodbye may take.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(1);

    private static readonly (TimeSpan, TimeSpan) NoTimer = (TimeSpan.MaxValue, TimeSpan.MaxValue);

    private readonly ProbeLoop _loop;
    private readonly IPathObserver _observer;
    private readonly PathWire _wire;
    private readonly IProbeCodec _codec;
    private readonly ShortQuotes? _shortQuotes;
    private (TimeSpan Wanted, TimeSpan Due) _timer = NoTimer;
    private ushort? _refusedId;
    private bool _queued;
    private bool _stopping;
    private bool _closed;

    public RunningPath(ProbeLoop loop, PathPlan plan, IPathObserver observer)
    {
        (_loop, Plan, _observer) = (loop, plan, observer);
        Engine = new PathEngine(plan.Options);
        _wire = new PathWire(loop, plan, this);
        _codec = plan.Protocol.NewCodec(_wire, loop.Settings with { SctpPort = plan.SctpPort });
        _shortQuotes = plan.Protocol.Transport is UdpTransport ? new ShortQuotes() : null;
        _wire.Refresh();
        Engine.OnInterfaceMtu(_wire.InterfaceMtu, loop.Now);
        Settle();
    }

    public PathPlan Plan { get; }

    public PathEngine Engine { get; }

    public void SearchNow()
    {
        Engine.SearchNow(_loop.Now);
        Settle();
    }

    public void OnTimer(TimeSpan due, TimeSpan now)
    {
        // A timer that was since moved earlier stays in the loop's queue.
        if (due != _timer.Due || _closed)
        {
            return;
        }

        _timer = NoTimer;
        if (_stopping)
        {
            Close();
            return;
        }

        Engine.OnTimer(now);
        Settle();
    }

    public bool OnDatagram(in Datagram datagram, int flow)
    {
        if (Read(in datagram, flow) is { } answer && !_stopping)
        {
            Engine.OnAnswer(answer, _codec.Peer, _loop.Clock.ArrivalOf(datagram.ReceivedAt));
            Settle();

            // An answer that carries little more than an id could belong to another path to the same address.
            return datagram.Payload.Length >= 2 * ProbeTag.Size;
        }

        if (_stopping && _codec.IsClosed)
        {
            Close();
        }

        return false;
    }

    public void OnOverflow()
    {
        Engine.OnAnswersDropped(_loop.Clock.UnreadSince);
        Settle();
    }

    /// <summary>Sends one probe, and its control.</summary>
    public void SendRound()
    {
        _queued = false;
        if (_stopping)
        {
            return;
        }

        FollowRoute();
        while (Engine.TryTakeProbe(_loop.Now, out var probe))
        {
            _observer.OnSending(probe);
            Send(probe);
            if (!probe.ControlFollows)
            {
                break;
            }
        }

        Settle();
    }

    public void Stop()
    {
        _stopping = true;
        _codec.Close();
        if (_codec.IsClosed)
        {
            Close();
        }
        else
        {
            SetTimer(_loop.Now + Linger);
        }
    }

    private Answer? Read(in Datagram datagram, int flow)
    {
        if (Plan.Protocol.Transport is UdpTransport
            && datagram.Remote.Port != Plan.Remote.Port
            && datagram.Error is not { From: null })
        {
            return null;
        }

        if (datagram.Error is not { } error)
        {
            return _codec.ReadReply(in datagram);
        }

        if (error.From is not null)
        {
            return datagram.Payload.IsEmpty ? _shortQuotes?.Read(error, flow) : _codec.ReadError(error, datagram.Payload);
        }

        // This host's own refusal, as under an IPsec policy, quotes nothing.
        var id = _refusedId;
        _refusedId = null;
        return id is null ? null : (error with { From = _wire.Source }).For(id.Value);
    }

    private void FollowRoute()
    {
        try
        {
            _wire.Refresh();
        }
        catch (ProbeException)
        {
            // The interface came back and its sockets would not open. Probes go unanswered until it changes again.
        }

        if (_wire.Route is { } route)
        {
            Engine.OnInterfaceMtu(route.InterfaceMtu, _loop.Now);
        }
    }

    private void Send(Probe probe)
    {
        Errno error;
        try
        {
            _shortQuotes?.OnSent(probe);
            _codec.Send(probe);
            error = _wire.LastError;
        }
        catch (ProbeException)
        {
            // A further flow's socket would not open.
            error = Errno.NoBuffers;
        }

        Engine.OnSent(probe, _loop.Now);
        if (error == Errno.MessageTooLong)
        {
            _refusedId = probe.Id;
            _loop.Routes.Invalidate();
        }
        else if (error is Errno.WouldBlock or Errno.NoBuffers or Errno.NoMemory or Errno.InvalidArgument)
        {
            // A full neighbour table gives ENOBUFS or EINVAL, by kernel and family.
            Engine.OnAnswer(new Answer(probe.Id, AnswerKind.NotSent), _codec.Peer, _loop.Now);
        }
    }

    private void Settle()
    {
        while (!_stopping && Engine.TryTakeReport(out var report))
        {
            if (report.Result is { } result)
            {
                _observer.OnMeasured(Measurements.From(result, Plan, hasRoute: _wire.Route is not null));
            }
            else
            {
                _observer.OnState(Measurements.From(report.State));
            }
        }

        if (!_stopping && Engine.HasProbes && !_queued)
        {
            _queued = true;
            _loop.WantsToSend(this);
        }

        if (!_stopping && Engine.WakeAt is var wakeAt && wakeAt < _timer.Wanted)
        {
            SetTimer(wakeAt);
        }
    }

    private void SetTimer(TimeSpan time) => _timer = (time, _loop.WakeAt(this, time));

    private void Close()
    {
        if (!_closed)
        {
            _closed = true;
            _wire.Close();
        }
    }
}
