using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Paths;

/// <summary>How many paths have one status and, if they are measured, one verdict.</summary>
public sealed record PathCount(PathStatus Status, Verdict? Verdict, int Count);
