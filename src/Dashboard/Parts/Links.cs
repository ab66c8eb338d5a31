using Microsoft.AspNetCore.Components;
using PmtuFleet.Contracts;

namespace PmtuFleet.Dashboard.Parts;

/// <summary>Writes and reads the query of a page's address, where all filters and ranges live.</summary>
internal static class Links
{
    /// <summary>The current address with some parameters changed. Null and empty text remove one.</summary>
    public static string With(this NavigationManager navigation, params (string Name, object? Value)[] changes) =>
        navigation.GetUriWithQueryParameters(changes.ToDictionary(change => change.Name, change => change.Value switch
        {
            "" => null,
            Enum value => EnumNames.Spell(value),
            var value => value,
        }));

    public static string To(string page, string parameter, string? value) =>
        $"{page}?{parameter}={Uri.EscapeDataString(value ?? "")}";
}
