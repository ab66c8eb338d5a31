namespace PmtuFleet.Discovery.Watching;

/// <summary>
/// Says when to look for a rise. Besides the raise timer, a fresh fault gets a glance at gaps of a quarter of its age,
/// so that a repair shows soon and a lasting fault costs little.
/// </summary>
internal sealed class RaiseSchedule(TimeSpan? raiseAfter)
{
    private TimeSpan _raiseAt = Time.Never;
    private TimeSpan _glanceAt = Time.Never;
    private TimeSpan _faultAt;

    public bool IsRaiseDue(TimeSpan now) => now >= _raiseAt;

    /// <summary>Whether a glance is due. If so, the next one is set.</summary>
    public bool TakeGlance(TimeSpan now)
    {
        if (now < _glanceAt)
        {
            return false;
        }

        var gap = (now - _faultAt) / 4;
        _glanceAt = gap < raiseAfter ? now + gap : Time.Never;
        return true;
    }

    public void Restart(TimeSpan now) => _raiseAt = now + raiseAfter ?? Time.Never;

    public void OnFault(TimeSpan now) => (_faultAt, _glanceAt) = (now, raiseAfter is null ? Time.Never : now);

    public void Stop() => (_raiseAt, _glanceAt) = (Time.Never, Time.Never);
}
