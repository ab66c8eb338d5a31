using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Webhooks;
using PmtuFleet.Server.Ingest;

namespace PmtuFleet.Server.Webhooks;

/// <summary>
/// The steps of changing a webhook inside a caller's transaction. Each takes what <see cref="WebhookValidator.Normalize"/>
/// returned, and the tracked row of that name, if there is one.
/// </summary>
internal sealed class WebhookStore(WebhookVault vault)
{
    /// <summary>The names of the fields that putting would change. The values are left out, as two are secret.</summary>
    public IReadOnlyList<string> Differences(WebhookRow stored, WebhookSpec spec)
    {
        (string Field, bool Differs)[] fields =
        [
            ("url", Differs(stored.ProtectedUrl, spec.Url)),
            ("format", stored.Format != spec.Format),
            ("events", stored.Events != spec.Events),
            ("secret", Differs(stored.ProtectedSecret, spec.Secret)),
        ];
        return [.. fields.Where(field => field.Differs).Select(field => field.Field)];
    }

    /// <summary>Also enables a disabled webhook. <c>Secret</c> is one that was made here, and can never be read again.</summary>
    public async Task<(WebhookRow Row, string? Secret)> PutAsync(
        WriteBatch batch, string name, WebhookSpec spec, WebhookRow? stored)
    {
        var row = stored ?? batch.Db.Add(new WebhookRow { Name = name }).Entity;

        // One receiver's secret must never be sent to another kind of receiver.
        row.ProtectedSecret = row.Format == spec.Format ? row.ProtectedSecret : null;
        var made = spec.Format == WebhookFormats.Generic && (spec.Secret ?? row.ProtectedSecret) is null
            ? WebhookSignature.CreateSecret()
            : null;
        if (Differs(row.ProtectedSecret, spec.Secret ?? made))
        {
            row.ProtectedSecret = vault.Seal((spec.Secret ?? made)!);
        }

        if (Differs(stored?.ProtectedUrl, spec.Url))
        {
            row.ProtectedUrl = vault.Seal(spec.Url!);
            row.Origin = WebhookValidator.OriginOf(spec.Url!);
        }

        (row.Format, row.Events, row.Disabled, row.LastError) = (spec.Format!, spec.Events!.Value, false, null);
        await batch.Db.SaveChangesAsync();
        batch.Alerts.ReviewIncidents |= row.Events == WebhookEvents.Incidents;
        Outbox.Wake(batch, row.Id, retryNow: true);
        return (row, made);
    }

    /// <summary>Its log and its undelivered messages go with it. The caller sees to it that no rule names it.</summary>
    public static async Task DeleteAsync(WriteBatch batch, WebhookRow stored)
    {
        batch.Db.Remove(stored);
        await batch.Db.SaveChangesAsync();
        batch.Show();
    }

    public static async Task<WebhookRow?> FindAsync(WriteBatch batch, string name)
    {
        await batch.Db.SaveChangesAsync();
        var stored = await batch.Db.Webhooks.SingleOrDefaultAsync(webhook => webhook.Name == name);
        if (stored is not null)
        {
            // The courier writes past the change tracker.
            await batch.Db.Entry(stored).ReloadAsync();
        }

        return stored;
    }

    private bool Differs(string? sealedValue, string? given)
    {
        try
        {
            return given is not null && (sealedValue is null || vault.Open(sealedValue) != given);
        }
        catch (CryptographicException)
        {
            return true;
        }
    }
}
