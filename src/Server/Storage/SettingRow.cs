using System.ComponentModel.DataAnnotations;

namespace PmtuFleet.Server.Storage;

/// <summary>A setting of the whole server, as JSON. One that has no row has its default.</summary>
internal sealed class SettingRow
{
    [Key]
    public required string Name { get; set; }

    public required string Json { get; set; }
}
