using System.Collections.Concurrent;
using System.Text;
using PmtuFleet.Probing.Linux;
using PmtuFleet.Probing.Protocols;
using PmtuFleet.Probing.Routing;
using PmtuFleet.Probing.Sockets;

namespace PmtuFleet.Probing.Running;

/// <summary>Drives any number of paths from one thread. Other threads reach it only through <see cref="Post"/>.</summary>
internal sealed class ProbeLoop : IDisposable
{
    /// <summary>After this many, the loop reads its sockets again, so that their buffers cannot overflow.</summary>
    private const int MostRoundsAtOnce = 32;

    /// <summary>Short, so that a cap on the rate also bounds bursts.</summary>
    private static readonly TimeSpan Burst = TimeSpan.FromMilliseconds(20);

    private readonly long _start;
    private readonly Poller _poller;
    private readonly ConcurrentQueue<Action> _posted = new();
    private readonly PriorityQueue<RunningPath, TimeSpan> _timers = new();
    private readonly PriorityQueue<RunningPath, TimeSpan> _senders = new();
    private readonly Dictionary<SocketKey, SocketGroup> _groups = [];
    private readonly byte[] _receiveBuffer = new byte[ProbeSocket.LargestDatagram];

    public ProbeLoop(ProbeLimits limits, TimeProvider time)
    {
        ProtocolCatalog.RequireLinux();
        _start = time.GetTimestamp();
        Settings = new CodecSettings(time, limits.StampKey is { } key ? Encoding.UTF8.GetBytes(key) : null);
        Budget = new PacketBudget(limits.PacketsPerSecond, Burst);
        _poller = new Poller();
        Routes = new RouteTable(_poller);
    }

    public CodecSettings Settings { get; }

    public RouteTable Routes { get; }

    public PacketBudget Budget { get; }

    public PacketBuffer Packets { get; } = new();

    public TimeSpan Now => Settings.Time.GetElapsedTime(_start);

    /// <summary>Whether any path is open, or still saying goodbye.</summary>
    public bool HasPaths => _groups.Values.Any(group => !group.IsIdle);

    public void Post(Action action)
    {
        _posted.Enqueue(action);
        _poller.Wake();
    }

    public void RunWhile(Func<bool> condition)
    {
        while (condition())
        {
            var wakeAt = _timers.TryPeek(out _, out var first) ? first : TimeSpan.MaxValue;
            wakeAt = _senders.Count > 0 && Budget.AvailableAt < wakeAt ? Budget.AvailableAt : wakeAt;
            var now = Now;
            _poller.Wait(wakeAt - now);

            // Only timers that were due before the sockets were looked at may fire: however late this thread runs, an
            // answer that came in time is read first.
            _poller.Dispatch();
            while (_timers.TryPeek(out var path, out var due) && due <= now)
            {
                _timers.Dequeue();
                path.OnTimer(due);
            }

            while (_posted.TryDequeue(out var action))
            {
                action();
            }

            for (var rounds = 0;
                rounds < MostRoundsAtOnce && Budget.AvailableAt <= Now && _senders.TryDequeue(out var sender, out _);
                rounds++)
            {
                sender.SendRound();
            }

            CloseIdleSockets();
        }
    }

    public void WakeAt(RunningPath path, TimeSpan time) => _timers.Enqueue(path, time);

    /// <summary>
    /// The oldest work goes first. When a fault hits more paths than the cap can search at once, taking turns would
    /// hold back every result until nearly all were done.
    /// </summary>
    public void WantsToSend(RunningPath path) => _senders.Enqueue(path, path.Engine.BusySince);

    public SocketGroup Sockets(SocketKey key) =>
        _groups.TryGetValue(key, out var group) ? group : _groups[key] = new SocketGroup(key, _poller, _receiveBuffer);

    public void Dispose()
    {
        foreach (var group in _groups.Values)
        {
            group.Dispose();
        }

        Routes.Dispose();
        _poller.Dispose();
    }

    private void CloseIdleSockets()
    {
        foreach (var (key, group) in _groups)
        {
            if (group.IsIdle && _groups.Remove(key))
            {
                group.Dispose();
            }
        }
    }
}
