namespace PmtuFleet.Discovery.Rounds;

/// <summary>One flow in one direction. Evidence about size holds only within a lane.</summary>
internal readonly record struct Lane(int Flow, bool Reverse = false);
