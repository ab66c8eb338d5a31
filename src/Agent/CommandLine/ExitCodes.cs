namespace PmtuFleet.Agent.CommandLine;

/// <summary>The exit codes of a monitoring plugin.</summary>
internal static class ExitCodes
{
    public const int Ok = 0;
    public const int Warning = 1;
    public const int Critical = 2;

    /// <summary>Nothing is known of the network: a usage error, a missing right, or a fault in the agent.</summary>
    public const int Unknown = 3;
}
