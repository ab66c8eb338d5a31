namespace PmtuFleet.Server.Webhooks;

/// <summary>How a message stands.</summary>
internal enum Delivery
{
    Pending,
    Delivered,

    /// <summary>Given up: the receiver refused this message for good, or stayed away too long.</summary>
    Failed,
}
