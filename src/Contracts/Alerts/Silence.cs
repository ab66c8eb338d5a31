namespace PmtuFleet.Contracts.Alerts;

/// <summary>A stored silence, with both of its times filled in.</summary>
public sealed record Silence : SilenceSpec
{
    public Silence()
    {
    }

    public Silence(long id, SilenceSpec spec)
        : base(spec) => Id = id;

    public long Id { get; init; }

    /// <summary>True from its start to its end.</summary>
    public bool Active { get; init; }
}
