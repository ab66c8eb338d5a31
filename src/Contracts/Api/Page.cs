namespace PmtuFleet.Contracts.Api;

/// <summary>Part of a list.</summary>
/// <param name="Items">In the list's order.</param>
/// <param name="Next">The cursor of the following page. Null on the last.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next);
