using System.Text.Json;

namespace PmtuFleet.Server.Api;

/// <summary>Reads and writes an enum as it is spelt in JSON.</summary>
internal static class EnumText
{
    public static string Spell(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    public static T? Find<T>(string text)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Spell(value!) == text);

    public static T? Read<T>(this FieldErrors errors, string field, string? text)
        where T : struct, Enum
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        errors.OneOf(field, text, [.. Enum.GetValues<T>().Select(value => Spell(value))]);
        return Find<T>(text);
    }
}
