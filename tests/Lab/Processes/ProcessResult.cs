namespace PmtuFleet.Lab;

/// <summary>How a program ended, with its standard output and standard error.</summary>
public sealed record ProcessResult(int ExitCode, string Output, string Error);
