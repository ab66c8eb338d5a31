using System.Runtime.InteropServices;

namespace PmtuFleet.Probing.Linux;

/// <summary>Waits on many descriptors from one thread. Only <see cref="Wake"/> may be called from another.</summary>
internal sealed class Poller : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private readonly List<Libc.PollEntry> _entries = [];
    private readonly List<Action<short>> _handlers = [];
    private readonly Lock _closing = new();
    private readonly Descriptor _bell;

    public Poller()
    {
        var number = Libc.EventDescriptor(0, Sys.O_NONBLOCK | Sys.O_CLOEXEC);
        _bell = number >= 0 ? new Descriptor(number) : throw Descriptor.Failure("create an eventfd", Libc.LastError);
        Add(_bell, _ => Libc.Read(_bell.Number, stackalloc byte[8], 8));
    }

    /// <summary>Handlers run in the order they were added, and get the <c>POLL*</c> bits.</summary>
    public void Add(Descriptor descriptor, Action<short> onReady)
    {
        _entries.Add(new Libc.PollEntry { Descriptor = descriptor.Number, Wanted = Sys.POLLIN });
        _handlers.Add(onReady);
    }

    public void Remove(Descriptor descriptor)
    {
        var index = _entries.FindIndex(entry => entry.Descriptor == descriptor.Number);
        _entries.RemoveAt(index);
        _handlers.RemoveAt(index);
    }

    /// <summary>Returns true if the whole time passed and nothing became ready.</summary>
    public bool Wait(TimeSpan timeout)
    {
        var (seconds, ticks) = Math.DivRem(Math.Clamp(timeout.Ticks, 0, LongestWait.Ticks), TimeSpan.TicksPerSecond);
        var native = new Libc.TimeSpec((nint)seconds, (nint)(ticks * TimeSpan.NanosecondsPerTick));
        for (var whole = timeout <= LongestWait; ; (native, whole) = (default, false))
        {
            if (Libc.Poll(CollectionsMarshal.AsSpan(_entries), (nuint)_entries.Count, in native, 0) is >= 0 and var ready)
            {
                return whole && ready == 0;
            }

            if (Libc.LastError is not Errno.Interrupted and var error)
            {
                throw Descriptor.Failure("wait for packets", error);
            }
        }
    }

    /// <summary>Runs the handlers of the descriptors that the last <see cref="Wait"/> found ready.</summary>
    public void Dispatch()
    {
        for (var index = 0; index < _entries.Count; index++)
        {
            if (_entries[index].Ready is not 0 and var ready)
            {
                _handlers[index](ready);
            }
        }
    }

    public void Wake()
    {
        lock (_closing)
        {
            _ = Libc.Write(_bell.Number, BitConverter.GetBytes(1L), 8);
        }
    }

    public void Dispose()
    {
        lock (_closing)
        {
            _bell.Dispose();
        }
    }
}
