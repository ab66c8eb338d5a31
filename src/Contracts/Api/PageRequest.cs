namespace PmtuFleet.Contracts.Api;

/// <summary>Which part of a list to read.</summary>
/// <param name="Limit">1 to <see cref="MaxLimit"/>. Null is <see cref="DefaultLimit"/>.</param>
/// <param name="Cursor">The <see cref="Page{T}.Next"/> of the page before. Null is the start.</param>
public sealed record PageRequest(int? Limit = null, string? Cursor = null)
{
    public const int DefaultLimit = 500;
    public const int MaxLimit = 10_000;
}
