using System.Text.Json;
using PmtuFleet.Contracts.Webhooks;

namespace PmtuFleet.Server.Webhooks.Formats;

/// <summary>What differs between the formats.</summary>
internal static class Receivers
{
    /// <summary>A chat keeps no state, so it needs no message that only closes or acknowledges an earlier one.</summary>
    public static bool IsChat(string format) => format is WebhookFormats.Slack or WebhookFormats.Teams or WebhookFormats.Discord;

    /// <summary>The pause after a message that keeps a backlog within the receiver's rate limit.</summary>
    public static TimeSpan Spacing(string format) =>
        IsChat(format) ? TimeSpan.FromSeconds(1)
        : format == WebhookFormats.PagerDuty ? TimeSpan.FromSeconds(0.5)
        : TimeSpan.Zero;

    public static string Render(string format, Message message, string? secret) => JsonSerializer.Serialize(
        format switch
        {
            WebhookFormats.Slack => SlackFormat.Render(message),
            WebhookFormats.Teams => TeamsFormat.Render(message),
            WebhookFormats.Discord => DiscordFormat.Render(message),
            WebhookFormats.PagerDuty => PagerDutyFormat.Render(message, secret!),
            WebhookFormats.Alertmanager => AlertmanagerFormat.Render(message),
            _ => GenericFormat.Render(message),
        },
        JsonSerializerOptions.Web);
}
