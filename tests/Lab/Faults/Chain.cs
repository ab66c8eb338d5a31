namespace PmtuFleet.Lab;

/// <summary>The netfilter hooks at which a node takes rules.</summary>
public enum Chain
{
    /// <summary>Everything that arrives, before fragments are put together.</summary>
    Prerouting,
    Input,
    Forward,
    Output,

    /// <summary>Everything that leaves, whether forwarded or the node's own.</summary>
    Postrouting,
}
