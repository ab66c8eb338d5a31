using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Text.Json;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Server.Paths;

/// <summary>A path's last search. It is many times the size of the path's row, which every list and count has to read.</summary>
internal sealed class MeasurementRow
{
    [Key]
    public long PathId { get; set; }

    [ForeignKey(nameof(PathId))]
    public PathRow Path { get; set; } = null!;

    /// <summary>JSON, in UTF-8.</summary>
    public required byte[] Json { get; set; }

    public static MeasurementRow Of(PathRow path) => new()
    {
        PathId = path.Id,
        Json = JsonSerializer.SerializeToUtf8Bytes(path.NewMeasurement!, HubJson.Default.Measurement),
    };

    public static Measurement? Read(byte[]? json) =>
        json is null ? null : JsonSerializer.Deserialize(json, HubJson.Default.Measurement);
}
