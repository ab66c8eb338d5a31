using Microsoft.AspNetCore.Http.HttpResults;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Webhooks;
using PmtuFleet.Server.Api;
using Quartz;

namespace PmtuFleet.Server.Webhooks;

internal static class WebhookEndpoints
{
    public static IServiceCollection AddWebhooks(this IServiceCollection services) => services
        .AddQuartz(quartz => quartz.ScheduleJob<OutboxPruningJob>(
            trigger => trigger.WithIdentity("outbox-pruning").WithSimpleSchedule(OutboxPruningJob.Interval)))
        .AddSingleton<WebhookVault>()
        .AddSingleton<WebhookService>()
        .AddSingleton<Outbox>()
        .AddSingleton<WebhookSender>()
        .AddSingleton<WebhookCourier>()
        .AddSingleton<WebhookDispatcher>()
        .AddHostedService(provider => provider.GetRequiredService<WebhookDispatcher>());

    public static RouteGroupBuilder MapWebhooks(this RouteGroupBuilder api)
    {
        var webhooks = api.MapGroup("/webhooks").WithTags("Webhooks");
        webhooks.MapGet("", ListAsync).Describe("listWebhooks", "List the webhooks");
        webhooks.MapGet("/{name}", GetAsync).Describe("getWebhook", "Read a webhook, without its URL or secret").MayNotExist();
        webhooks.MapPut("/{name}", PutAsync).Describe("putWebhook", "Add or replace a webhook").TakesJson<WebhookSpec>();
        webhooks.MapDelete("/{name}", DeleteAsync).Describe("deleteWebhook", "Delete a webhook").MayNotExist();
        return api;
    }

    private static Task<Page<WebhookInfo>> ListAsync(
        [AsParameters] PageQuery page, WebhookService webhooks, CancellationToken cancellation) =>
        webhooks.ListAsync(page.ToRequest(), cancellation);

    private static async Task<Results<Ok<WebhookInfo>, ProblemHttpResult>> GetAsync(
        string name, WebhookService webhooks, CancellationToken cancellation) =>
        await webhooks.FindAsync(name, cancellation) is { } webhook
            ? TypedResults.Ok(webhook)
            : ApiErrors.NotFound("webhook", name);

    private static async Task<Results<Created<WebhookInfo>, Ok<WebhookInfo>>> PutAsync(
        string name, HttpRequest request, WebhookService webhooks, CancellationToken cancellation)
    {
        var fields = await JsonFields.ReadAsync(request);
        var spec =
            new WebhookSpec { Url = fields.Text("url") ?? "", Format = fields.Text("format"), Secret = fields.Text("secret") };
        fields.RefuseUnread();
        var (webhook, created) = await webhooks.PutAsync(name, spec, fields.Errors, cancellation);
        return created
            ? TypedResults.Created($"/api/v1/webhooks/{Uri.EscapeDataString(name)}", webhook)
            : TypedResults.Ok(webhook);
    }

    private static async Task<Results<NoContent, ProblemHttpResult>> DeleteAsync(
        string name, WebhookService webhooks, CancellationToken cancellation) =>
        await webhooks.DeleteAsync(name, cancellation) ? TypedResults.NoContent() : ApiErrors.NotFound("webhook", name);
}
