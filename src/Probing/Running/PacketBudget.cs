namespace PmtuFleet.Probing.Running;

/// <summary>A token bucket. It may go into debt, so that a probe and its control are never parted.</summary>
internal sealed class PacketBudget(int perSecond)
{
    /// <summary>A fiftieth of a second's worth, so that a cap also bounds bursts.</summary>
    private readonly TimeSpan _burst = TimeSpan.FromMilliseconds(20);
    private readonly TimeSpan _cost = TimeSpan.FromSeconds(1.0 / perSecond);
    private TimeSpan _paidUntil;

    public TimeSpan AvailableAt => _paidUntil - _burst;

    public void Spend(TimeSpan now) => _paidUntil = (_paidUntil > now ? _paidUntil : now) + _cost;
}
