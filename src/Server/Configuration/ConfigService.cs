using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Configuration;
using PmtuFleet.Server.Alerts.Rules;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Configuration;

internal sealed class ConfigService(
    IDbContextFactory<FleetDb> database, ChangeRunner runner, MeshChanges meshes, WebhookChanges webhooks)
    : IConfigService
{
    public Task<ChangeReport> ApplyAsync(
        ReadOnlyMemory<byte> content, string? contentType, ApplyOptions options, CancellationToken cancellation) =>
        ApplyAsync(ConfigDocument.Parse(content.Span, contentType), options, null, cancellation);

    /// <summary>Only the file named at start may look up variables in an <paramref name="environment"/>.</summary>
    public Task<ChangeReport> ApplyAsync(
        ConfigDocument config, ApplyOptions options, Func<string, string?>? environment, CancellationToken cancellation) =>
        runner.RunAsync(db => PlanAsync(db, config, options, environment), options.DryRun, cancellation);

    public async Task<(string Yaml, string Version)> ExportAsync(CancellationToken cancellation)
    {
        await using var db = await database.CreateDbContextAsync(cancellation);
        var (settings, version) = await ReadAsync(db);
        return (YamlWriter.Write(settings), version);
    }

    private async Task<ChangePlan> PlanAsync(
        FleetDb db, ConfigDocument config, ApplyOptions options, Func<string, string?>? environment)
    {
        if (options.Precondition is not { Match: null, NoneMatch: null })
        {
            options.Precondition.Require((await ReadAsync(db)).Version, "configuration", "config");
        }

        bool Prunes(object? section) => options.Prune && section is not null;
        var plan = new ChangePlan(config.Notes, config.Errors.Copy());
        await TargetChanges.PlanAsync(db, plan, config.Targets ?? [], (entry, _) => entry, Prunes(config.Targets));
        await meshes.PlanAsync(db, plan, config.Meshes ?? [], Prunes(config.Meshes));
        var names = await webhooks.PlanAsync(db, plan, config.Webhooks ?? [], environment, Prunes(config.Webhooks));
        await RuleChanges.PlanAsync(db, plan, config.Rules ?? [], names, Prunes(config.Rules));
        return plan;
    }

    /// <summary>In order of name, so that two exports differ only where the settings do.</summary>
    private static async Task<(JsonObject Settings, string Version)> ReadAsync(FleetDb db)
    {
        var hooks = await db.Webhooks.AsNoTracking().OrderBy(webhook => webhook.Name).ToListAsync();
        var settings = new JsonObject
        {
            ["targets"] = List((await db.Targets.Listed().Select(target => target.Spec).ToListAsync()).Select(Settings.Chosen)),
            ["meshes"] = List((await db.Meshes.Select(mesh => mesh.Spec).ToListAsync()).Select(Settings.Chosen)),
            ["rules"] = List((await RuleStore.ReadAllAsync(db)).Select(Settings.Chosen)),
            ["webhooks"] = List(hooks.Select(hook => Settings.All(new { hook.Name, hook.Format, hook.Events }))),
        };
        return (settings, ETags.Of(new { settings, hooks = hooks.Select(hook => hook.Version()) }));
    }

    private static JsonArray List(IEnumerable<JsonObject> items) =>
        [.. items.OrderBy(item => (string?)item["name"], StringComparer.Ordinal)];
}
