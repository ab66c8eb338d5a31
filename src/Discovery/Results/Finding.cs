namespace PmtuFleet.Discovery.Results;

/// <summary>A further fact about a path: a stable code, one plain sentence, and what to do.</summary>
public sealed record Finding(string Code, string Message, string Advice);
