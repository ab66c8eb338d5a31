using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Configuration.Reading;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Configuration.Import;

/// <summary>Lays an imported entry over the stored target, so that a bare list of hosts undoes nobody's settings.</summary>
internal static class TargetOverlay
{
    public static Node Apply(Node entry, TargetSpec? stored)
    {
        if (entry.Fields is null)
        {
            return entry;
        }

        var kept = stored is null ? Node.Map(entry.Line, []) : Node.From(Settings.Chosen(stored), entry.Line);
        if (entry["protocol"] is { } protocol && protocol.Text?.Trim().ToLowerInvariant() != stored?.Protocol)
        {
            kept = kept.Without("port", "sctpPort", "flows");
        }
        else if (TypedHost.Parse(entry["host"]?.Text).Port is not null)
        {
            kept = kept.Without("port");
        }

        return GatherLabels(Node.Map(entry.Line, [.. kept.Fields!, .. entry.Fields]));
    }

    /// <summary>A column such as <c>label.site</c> sets that one label, or removes it when its cell is empty.</summary>
    private static Node GatherLabels(Node entry)
    {
        var columns = entry.Fields!.Keys
            .Where(name => name.StartsWith(CsvHeader.LabelPrefix, StringComparison.Ordinal)).ToArray();
        var labels = entry["labels"] ?? new Node(entry.Line);
        if (columns.Length == 0)
        {
            return entry;
        }

        foreach (var column in labels is { Text: null, Items: null } ? columns : [])
        {
            var (key, value) = (column[CsvHeader.LabelPrefix.Length..], entry[column]!);
            labels = value.IsNull ? labels.Without(key) : labels.With(key, value);
        }

        return entry.Without(columns).With("labels", labels);
    }
}
