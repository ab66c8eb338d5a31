namespace PmtuFleet.Lab;

/// <summary>A fault in force. Dispose of it to mend it, or leave it to end with the lab.</summary>
public sealed class Fault(Action mend) : IDisposable
{
    private Action? _mend = mend;

    public static Fault All(IEnumerable<Fault> faults)
    {
        var parts = faults.ToList();
        return new Fault(() => parts.ForEach(part => part.Dispose()));
    }

    public void Dispose() => Interlocked.Exchange(ref _mend, null)?.Invoke();
}
