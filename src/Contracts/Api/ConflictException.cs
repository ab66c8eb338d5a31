namespace PmtuFleet.Contracts.Api;

/// <summary>The input is well formed, but clashes with something that exists.</summary>
public sealed class ConflictException(string message) : Exception(message);
