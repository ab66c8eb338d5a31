namespace PmtuFleet.Contracts.Measurements;

/// <summary>One router on a path, or the target at its end.</summary>
/// <param name="Number">Its distance, from 1.</param>
/// <param name="Address">Null for a silent router.</param>
/// <param name="Passed">The largest size proved to reach it.</param>
public sealed record Hop(int Number, string? Address, int Passed);
