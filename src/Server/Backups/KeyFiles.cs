using System.Text;
using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Backups;

/// <summary>Data-protection keys are files beside SQLite, and rows in PostgreSQL and in a backup.</summary>
internal static class KeyFiles
{
    public static List<DataProtectionKey> Read(DirectoryInfo folder) =>
    [
        .. from file in folder.Exists ? folder.GetFiles("*.xml") : []
           select new DataProtectionKey
           {
               FriendlyName = Path.GetFileNameWithoutExtension(file.Name),
               Xml = File.ReadAllText(file.FullName),
           },
    ];

    /// <summary>Takes the keys out of a restored database.</summary>
    public static async Task MoveOutAsync(FleetDb db, DirectoryInfo folder)
    {
        foreach (var key in await db.DataProtectionKeys.ToListAsync())
        {
            // The name comes from a file that someone brought, so it is not used as it is.
            var name = string.Concat((key.FriendlyName ?? "").Where(c => char.IsAsciiLetterOrDigit(c) || c == '-'));
            await using var file = new FileStream(
                Path.Combine(folder.FullName, $"{(name.Length > 0 ? name : $"key-{key.Id}")}.xml"), FileMode.Create);
            await file.WriteAsync(Encoding.UTF8.GetBytes(key.Xml ?? ""));
            file.Flush(flushToDisk: true);
        }

        await db.Database.ExecuteSqlAsync($"PRAGMA secure_delete = ON");
        await db.DataProtectionKeys.ExecuteDeleteAsync();
    }
}
