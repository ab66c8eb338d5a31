namespace PmtuFleet.Contracts.Webhooks;

/// <summary>The receivers that a webhook can speak to.</summary>
public static class WebhookFormats
{
    public const string Generic = "generic";
    public const string Slack = "slack";
    public const string Teams = "teams";
    public const string Discord = "discord";
    public const string PagerDuty = "pagerduty";
    public const string Alertmanager = "alertmanager";

    public static IReadOnlyList<string> All { get; } = [Generic, Slack, Teams, Discord, PagerDuty, Alertmanager];
}
