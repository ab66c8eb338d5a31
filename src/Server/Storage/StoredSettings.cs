using System.Text.Json;

namespace PmtuFleet.Server.Storage;

/// <summary>Reads and writes <see cref="SettingRow"/>s.</summary>
internal static class StoredSettings
{
    /// <summary>The type's default when there is no row.</summary>
    public static async Task<T?> ReadSettingAsync<T>(this FleetDb db, string name) =>
        await db.Settings.FindAsync(name) is { } row
            ? JsonSerializer.Deserialize<T>(row.Json, JsonSerializerOptions.Web)
            : default;

    public static async Task WriteSettingAsync<T>(this FleetDb db, string name, T value)
    {
        var row = await db.Settings.FindAsync(name) ?? db.Add(new SettingRow { Name = name, Json = "" }).Entity;
        row.Json = JsonSerializer.Serialize(value, JsonSerializerOptions.Web);
    }
}
