namespace PmtuFleet.Contracts.Api;

/// <summary>A service refused its input, and changed nothing.</summary>
public sealed class InvalidInputException(IReadOnlyDictionary<string, string[]> errors)
    : Exception(string.Join(" ", errors.Select(error => $"{error.Key}: {string.Join(" ", error.Value)}")))
{
    public InvalidInputException(string field, string message)
        : this(new Dictionary<string, string[]> { [field] = [message] })
    {
    }

    /// <summary>Every fault, by the field's name in JSON.</summary>
    public IReadOnlyDictionary<string, string[]> Errors { get; } = errors;
}
