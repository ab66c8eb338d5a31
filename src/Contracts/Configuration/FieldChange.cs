namespace PmtuFleet.Contracts.Configuration;

/// <summary>One setting before and after, as text. Null is not set. A secret reads <c>(hidden)</c>.</summary>
public sealed record FieldChange(string Field, string? From, string? To)
{
    public string Describe() => $"{Field}: {(From is null ? "" : $"{From} → ")}{To ?? "not set"}";
}
