namespace PmtuFleet.Discovery.Watching;

/// <summary>
/// Says when to look for a rise. Besides the raise timer, a fresh fault gets a quick look at gaps of a quarter of its
/// age, so that a repair shows soon and a lasting fault costs little.
/// </summary>
internal sealed class RaiseSchedule(TimeSpan? raiseAfter)
{
    private TimeSpan _searchAt = Time.Never;
    private TimeSpan _glanceAt = Time.Never;
    private TimeSpan _faultAt;

    public bool IsSearchDue(TimeSpan now) => now >= _searchAt;

    /// <summary>Whether a quick look is due. If so, the next one is set.</summary>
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

    public void OnSearched(TimeSpan now, bool narrow)
    {
        _searchAt = narrow ? now + raiseAfter ?? Time.Never : Time.Never;
        _glanceAt = narrow ? _glanceAt : Time.Never;
    }

    public void OnFault(TimeSpan now) => (_faultAt, _glanceAt) = (now, raiseAfter is null ? Time.Never : now);
}
