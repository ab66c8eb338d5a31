namespace PmtuFleet.Probing.Running;

/// <summary>A token bucket. It may go into debt, so that a probe and its control are never parted.</summary>
/// <param name="perSecond">The rate.</param>
/// <param name="burst">How much of the future may be spent at once.</param>
internal sealed class PacketBudget(int perSecond, TimeSpan burst)
{
    private readonly TimeSpan _cost = TimeSpan.FromSeconds(1.0 / perSecond);
    private TimeSpan _paidUntil;

    public TimeSpan AvailableAt => _paidUntil - burst;

    public void Spend(TimeSpan now) => _paidUntil = (_paidUntil > now ? _paidUntil : now) + _cost;
}
