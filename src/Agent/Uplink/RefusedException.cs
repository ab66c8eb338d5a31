namespace PmtuFleet.Agent.Uplink;

/// <summary>The server understood and said no, so asking again in the same way is unlikely to help.</summary>
internal sealed class RefusedException(string message) : Exception(message);
