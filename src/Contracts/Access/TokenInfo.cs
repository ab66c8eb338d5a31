using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Access;

/// <summary>A stored token.</summary>
public sealed record TokenInfo : TokenSpec
{
    public long Id { get; init; }

    /// <summary>How many agents have joined with it.</summary>
    public int Uses { get; init; }

    public string? CreatedBy { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>To within a minute.</summary>
    public DateTimeOffset? LastUsedAt { get; init; }

    public DateTimeOffset? RevokedAt { get; init; }

    /// <summary>Present once: in the answer to the request that issued it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Secret { get; init; }
}
