namespace PmtuFleet.Agent.CommandLine;

/// <summary>A failure that the user can mend. It is printed without a stack trace, so the message names cause and cure.</summary>
internal sealed class CommandException(string message, Exception? cause = null) : Exception(message, cause);
