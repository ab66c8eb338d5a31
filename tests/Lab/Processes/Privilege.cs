namespace PmtuFleet.Lab;

/// <summary>What a program in a node may do.</summary>
public enum Privilege
{
    Root,

    /// <summary>Root, less CAP_NET_RAW.</summary>
    NoRawSockets,

    /// <summary>No capability at all, and the user <c>nobody</c> unless a user namespace leaves only one user.</summary>
    Unprivileged,
}
