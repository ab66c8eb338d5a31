using System.Text.Json;

namespace PmtuFleet.Server.Api;

/// <summary>Reads an enum from a query string, spelt as in JSON.</summary>
internal static class EnumText
{
    public static T? Read<T>(this FieldErrors errors, string field, string? text)
        where T : struct, Enum
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        var values = Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));
        errors.OneOf(field, text, [.. values.Keys]);
        return values.TryGetValue(text, out var found) ? found : null;
    }
}
