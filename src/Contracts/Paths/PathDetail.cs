using System.Diagnostics.CodeAnalysis;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Paths;

/// <summary>A path with its last search in full.</summary>
public sealed record PathDetail : PathInfo
{
    public PathDetail()
    {
    }

    [SetsRequiredMembers]
    public PathDetail(PathInfo path, Measurement? lastMeasurement)
        : base(path) => LastMeasurement = lastMeasurement;

    /// <summary>As of <see cref="PathInfo.MeasuredAt"/>, whatever the path's status is now.</summary>
    public Measurement? LastMeasurement { get; init; }
}
