using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Hub;

/// <summary>A path's current round-trip time, and its loss from 0 to 1.</summary>
public sealed record PathHealth(long TargetId, IpFamily Family, double? RttMs, double? Loss);
