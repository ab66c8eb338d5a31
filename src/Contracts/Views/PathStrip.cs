using PmtuFleet.Contracts.Paths;

namespace PmtuFleet.Contracts.Views;

/// <summary>A path's history in few enough periods for a row of a table.</summary>
public sealed record PathStrip(long PathId, IReadOnlyList<Period> Periods);
