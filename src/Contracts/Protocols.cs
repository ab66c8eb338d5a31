namespace PmtuFleet.Contracts;

/// <summary>Names of the probe protocols. They are strings so that an older agent can report one that it lacks.</summary>
public static class Protocols
{
    public const string Icmp = "icmp";

    public static IReadOnlyList<string> All { get; } = [Icmp];
}
