namespace PmtuFleet.Contracts.Measurements;

/// <summary>A further fact about a path.</summary>
/// <param name="Code">A stable camelCase name, for programs.</param>
/// <param name="Message">One plain sentence.</param>
/// <param name="Advice">What to do about it.</param>
public sealed record Finding(string Code, string Message, string Advice);
