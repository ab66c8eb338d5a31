using System.Text.Json;
using Microsoft.AspNetCore.Components;

namespace PmtuFleet.Dashboard.Parts;

/// <summary>Writes and reads the query of a page's address, where all filters and ranges live.</summary>
internal static class Links
{
    /// <summary>The current address with some parameters changed. Null and empty text remove one.</summary>
    public static string With(this NavigationManager navigation, params (string Name, object? Value)[] changes) =>
        navigation.GetUriWithQueryParameters(changes.ToDictionary(change => change.Name, change => change.Value switch
        {
            "" => null,
            Enum value => Spell(value),
            var value => value,
        }));

    public static string To(string page, string parameter, string? value) =>
        $"{page}?{parameter}={Uri.EscapeDataString(value ?? "")}";

    /// <summary>As the REST API spells it.</summary>
    public static string Spell(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>Null for anything but a name of the enum: a mistyped link still opens its page.</summary>
    public static T? Read<T>(string? text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Spell(value!).Equals(text, StringComparison.OrdinalIgnoreCase));
}
