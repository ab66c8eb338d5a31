namespace PmtuFleet.Contracts.Hub;

/// <summary>Whether an agent can use a protocol.</summary>
/// <param name="Protocol">One of <see cref="Protocols.All"/>.</param>
/// <param name="Problem">Why it cannot, with the command that mends it. Null when it can.</param>
public sealed record ProtocolSupport(string Protocol, string? Problem);
