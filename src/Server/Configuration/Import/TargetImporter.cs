using PmtuFleet.Contracts.Configuration;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Configuration.Reading;

namespace PmtuFleet.Server.Configuration.Import;

internal sealed class TargetImporter(ChangeRunner runner) : ITargetImporter
{
    public Task<ChangeReport> ImportAsync(
        ReadOnlyMemory<byte> content, string? contentType, bool dryRun, CancellationToken cancellation)
    {
        var (errors, notes) = (new FileErrors(), new List<string>());
        var entries = TargetList.Read(FileText.Decode(content.Span, contentType, notes), contentType, errors, notes);
        return runner.RunAsync(
            async db =>
            {
                var plan = new ChangePlan(notes, errors.Copy());
                await TargetChanges.PlanAsync(db, plan, entries, TargetOverlay.Apply, prune: false);
                return plan;
            },
            dryRun, cancellation);
    }
}
