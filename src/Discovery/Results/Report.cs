namespace PmtuFleet.Discovery.Results;

/// <summary>News from the engine: the state it is now in, and a result when a search has ended.</summary>
public readonly record struct Report(EngineState State, PathResult? Result = null);
