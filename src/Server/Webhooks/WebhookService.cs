using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Webhooks;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Webhooks;

/// <summary>Keeps the webhooks.</summary>
internal sealed class WebhookService(
    IDbContextFactory<FleetDb> database, IngestWriter writer, WebhookVault vault, WebhookDispatcher dispatcher)
{
    public async Task<Page<WebhookInfo>> ListAsync(PageRequest page, CancellationToken cancellation)
    {
        var after = page.Key() ?? 0;
        await using var db = await database.CreateDbContextAsync(cancellation);
        return await Describe(db, db.Webhooks.Where(webhook => webhook.Id > after).OrderBy(webhook => webhook.Id))
            .ToPageAsync(page, row => row.Key, row => row.Value, cancellation);
    }

    public async Task<WebhookInfo?> FindAsync(string name, CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        return (await Describe(db, db.Webhooks.Where(webhook => webhook.Name == name)).SingleOrDefaultAsync(cancellation)).Value;
    }

    /// <summary>
    /// Faults of <paramref name="spec"/> are reported together with those already in <paramref name="errors"/>.
    /// </summary>
    public Task<(WebhookInfo Webhook, bool Created)> PutAsync(
        string name, WebhookSpec spec, FieldErrors errors, CancellationToken cancellation)
    {
        var valid = Uri.TryCreate(spec.Url, UriKind.Absolute, out var url) && url.Scheme is "http" or "https";
        errors.Add("name", Names.Check(name));
        errors.Add("url", valid ? null : "Must be an http or https URL.");
        errors.OneOf("format", spec.Format ?? GenericFormat.Name, [GenericFormat.Name]);
        errors.Add("secret", spec.Secret is null || WebhookSignature.KeyOf(spec.Secret) is not null
            ? null
            : "Must be 'whsec_' followed by a key in base64. Leave it out to have one made.");
        errors.ThrowIfAny();

        return writer.WriteAsync(async batch =>
        {
            var existing = await batch.Db.Webhooks.SingleOrDefaultAsync(webhook => webhook.Name == name);
            var row = existing ?? batch.Db.Add(new WebhookRow { Name = name }).Entity;
            var generated = existing is null && spec.Secret is null ? WebhookSignature.CreateSecret() : null;
            row.ProtectedSecret = (spec.Secret ?? generated) is { } secret ? vault.Seal(secret) : row.ProtectedSecret;
            row.ProtectedUrl = vault.Seal(url!.AbsoluteUri);
            row.Origin = url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
            (row.Format, row.Disabled, row.LastError) = (spec.Format ?? GenericFormat.Name, false, null);
            await batch.Db.SaveChangesAsync();

            batch.AfterCommit(() => dispatcher.Wake(row.Id, retryNow: true));
            var saved = await Describe(batch.Db, batch.Db.Webhooks.Where(webhook => webhook.Id == row.Id)).SingleAsync();
            return (saved.Value with { Secret = generated }, existing is null);
        }, cancellation);
    }

    /// <summary>Deletes the webhook with its undelivered messages. False when there is no such webhook.</summary>
    public Task<bool> DeleteAsync(string name, CancellationToken cancellation) => writer.WriteAsync(async batch =>
    {
        await batch.Db.SaveChangesAsync();
        return await batch.Db.Webhooks.Where(webhook => webhook.Name == name).ExecuteDeleteAsync() > 0;
    }, cancellation);

    private static IQueryable<KeyValuePair<long, WebhookInfo>> Describe(FleetDb db, IQueryable<WebhookRow> webhooks) =>
        webhooks.Select(webhook => new KeyValuePair<long, WebhookInfo>(webhook.Id, new WebhookInfo(
            webhook.Name,
            webhook.Origin,
            webhook.Format,
            webhook.Disabled,
            db.Outbox.Count(message => message.WebhookId == webhook.Id && message.Delivery == Delivery.Pending),
            webhook.LastError)));
}
