using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Configuration.Reading;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Configuration;

/// <summary>Compares a file's targets with the stored ones.</summary>
internal static class TargetChanges
{
    private const string Kind = "target";

    /// <summary>A bare host is a target too.</summary>
    public static Node AsFields(Node entry) => entry.Text is null ? entry : Node.Map(entry.Line, [new("host", entry)]);

    /// <param name="db">Only read.</param>
    /// <param name="plan">Takes the changes and the faults.</param>
    /// <param name="entries">The file's targets.</param>
    /// <param name="complete">Gives an entry's full settings, from the entry and the stored target of its name.</param>
    /// <param name="prune">Whether to remove the targets that are not among the entries.</param>
    public static async Task PlanAsync(
        FleetDb db, ChangePlan plan, IReadOnlyList<Node> entries, Func<Node, TargetSpec?, Node> complete, bool prune)
    {
        var stored = await db.Targets.Listed().Select(target => target.Spec).ToDictionaryAsync(spec => spec.Name!);
        var wanted = new Dictionary<string, TargetSpec>();
        var (changed, repeats, portless) = (new List<TargetSpec>(), new List<int>(), new List<int>());
        foreach (var entry in entries.Select(AsFields))
        {
            var host = TypedHost.Parse(entry["host"]?.Text);
            var before = stored.GetValueOrDefault(entry["name"]?.Text ?? host.Host.Host);
            if (plan.Errors.Read(complete(entry, before), item => TargetReader.Read(item.ToFields(), null)) is not { } spec)
            {
                continue;
            }

            if (entry["name"]?.Text is null && before is not null && before.Host != spec.Host)
            {
                plan.Errors.Add(entry.Line, "name", $"'{spec.Name}' already names the target for {before.Host}. Give a name.");
                continue;
            }

            portless.AddRange(host.Port is not null && spec.Protocol == Protocols.Icmp ? [entry.Line] : []);
            if (wanted.TryGetValue(spec.Name!, out var twin) && Settings.Between(twin, spec) is [])
            {
                repeats.Add(entry.Line);
            }
            else if (plan.Claim(Kind, spec.Name!, entry.Line))
            {
                wanted[spec.Name!] = spec;
                var fields = Settings.Between(before, spec, Settings.Chosen);
                changed.AddRange(plan.Put(Kind, spec.Name!, entry.Line, before is not null, fields) ? [spec] : []);
            }
        }

        Note(plan, repeats, "A target that is listed twice alike is taken once");
        Note(plan, portless, "ICMP has no ports, so the port after a host was left out");
        var removed = prune ? plan.Prune(Kind, stored.Keys) : [];
        plan.Steps.Add(batch => ApplyAsync(batch, changed, removed));
    }

    private static void Note(ChangePlan plan, List<int> lines, string what) => plan.Notes.AddRange(
        lines.Count == 0 ? [] : [$"{what}: line {lines[0]}{(lines.Count > 1 ? $" and {lines.Count - 1} more" : "")}."]);

    private static async Task ApplyAsync(WriteBatch batch, List<TargetSpec> changed, List<string> removed)
    {
        var names = changed.Select(spec => spec.Name!).Concat(removed).ToList();
        var rows = await batch.Db.Targets.Listed().Where(target => EF.Parameter(names).Contains(target.Name))
            .ToDictionaryAsync(target => target.Name);
        removed.ForEach(name => rows[name].DeletedAt = batch.Now);
        foreach (var spec in changed)
        {
            var row = rows.GetValueOrDefault(spec.Name!) ?? batch.Db.Add(new TargetRow { Name = spec.Name!, Spec = spec }).Entity;
            row.Update(spec);
            rows[row.Name] = row;
        }

        await TargetAnnouncer.AnnounceAsync(batch, [.. rows.Values]);
    }
}
