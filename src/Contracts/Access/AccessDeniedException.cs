namespace PmtuFleet.Contracts.Access;

/// <summary>The caller may not do this, and nothing was read or changed.</summary>
public sealed class AccessDeniedException(string message) : Exception(message);
