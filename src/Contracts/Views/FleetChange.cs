using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;

namespace PmtuFleet.Contracts.Views;

/// <summary>An event, with the path that it happened to.</summary>
public sealed record FleetChange(long PathId, string Agent, string Target, IpFamily Family, PathEvent Event);
