using System.Text.Json;

namespace PmtuFleet.Server.Webhooks;

/// <summary>The payload that Standard Webhooks recommends: a type, a timestamp and data.</summary>
internal static class GenericFormat
{
    public const string Name = "generic";

    public static string Render(Notification change, string serverUrl) => JsonSerializer.Serialize(
        new
        {
            change.Type,
            Timestamp = change.At.UtcDateTime,
            Data = new
            {
                Agent = change.Path.Agent.Name,
                Target = change.Path.Target.Name,
                PathId = change.Path.Id,
                change.Path.Family,
                change.Address,
                change.PreviousMtu,
                change.PathMtu,
                change.Verdict,
                change.Bottleneck,
                Url = $"{serverUrl}/paths/{change.Path.Id}",
            },
        },
        JsonSerializerOptions.Web);
}
