namespace PmtuFleet.Lab;

/// <summary>How to start a program in a node.</summary>
public sealed record StartOptions(Privilege Privilege = Privilege.Root)
{
    /// <summary>Added to this process's variables. <c>PMTU_*</c> and proxy settings are never inherited.</summary>
    public Dictionary<string, string> Environment { get; init; } = [];
}
