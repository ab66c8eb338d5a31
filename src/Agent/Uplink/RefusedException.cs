namespace PmtuFleet.Agent.Uplink;

/// <summary>The server understood and said no, so asking again will not help until a person has acted.</summary>
internal sealed class RefusedException(string message, Refusal kind = Refusal.Settings) : Exception(message)
{
    public Refusal Kind { get; } = kind;
}

internal enum Refusal
{
    /// <summary>The token, the name or the URL that the agent was started with is wrong.</summary>
    Settings,

    /// <summary>The name is another agent's, which an operator can change on the server.</summary>
    Name,

    /// <summary>The agent has been revoked or deleted, or the server has a new database.</summary>
    Credential,
}
