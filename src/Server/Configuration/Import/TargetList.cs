using System.Text.RegularExpressions;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Server.Configuration.Reading;

namespace PmtuFleet.Server.Configuration.Import;

/// <summary>
/// Finds the targets in a file of any format. The content decides, because <c>curl</c> calls everything a form and Windows
/// calls CSV a workbook. The content type only tells YAML from what it resembles.
/// </summary>
internal static partial class TargetList
{
    public static List<Node> Read(string text, string? contentType, FileErrors errors, List<string> notes)
    {
        var saysYaml = contentType?.Contains("yaml", StringComparison.OrdinalIgnoreCase) == true;
        var start = FirstStatement(text);
        var bracketed = start is ['{' or '[', ..] && !BracketedAddress().IsMatch(start);
        var (format, targets) =
            bracketed && !saysYaml && !text.TrimStart().StartsWith('#') ? ("JSON", FromTree(JsonTree.Parse(text)))
            : !bracketed && CsvHeader.Find(text) is { } header ? ("CSV", CsvTargets.Read(text, header, errors, notes))
            : bracketed || YamlStart().IsMatch(start) ? ("YAML", FromTree(YamlTree.Parse(text)))
            : ("a list of hosts", HostList.Read(text, errors));
        notes.Insert(0, $"Read as {format}.");
        if (targets.Count == 0)
        {
            errors.ThrowIfAny();
            throw new InvalidInputException(FileErrors.Whole, "Lists no targets.");
        }

        return targets;
    }

    private static string FirstStatement(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.Trim() is not ([] or ['#', ..] or ['/', '/', ..]) and var statement)
            {
                return statement.ToString();
            }
        }

        return "";
    }

    private static List<Node> FromTree(Node root)
    {
        var others = ConfigDocument.Sections.Except(["targets"]).Select(section => root[section]);
        if (others.FirstOrDefault(section => section?.Items is [_, ..]) is { } other)
        {
            throw FileErrors.At(other.Line, "Import takes targets only. Apply this file with PUT /api/v1/config.");
        }

        // A page of GET /targets, a configuration of targets alone, or one entry by itself.
        var entries = root.Items ?? root["items"]?.Items ?? (root.IsNull ? [] : [ConfigDocument.WithoutAnchors(root)]);
        var targets = new List<Node>();
        foreach (var target in entries.SelectMany(Expand))
        {
            targets.Add(target);
            FileLimits.CheckItems(targets.Count, target.Line);
        }

        return targets;
    }

    /// <summary>A group, as in Prometheus's <c>file_sd</c>, gives its other fields to each of its <c>targets</c>.</summary>
    private static IEnumerable<Node> Expand(Node entry)
    {
        if (entry["targets"] is not { } members)
        {
            return [entry];
        }

        var shared = entry.Without([.. ConfigDocument.Sections]).Fields!;
        return (members.Items ?? (members.IsNull ? [] : throw FileErrors.At(members.Line, "'targets' must be a list.")))
            .Select(TargetChanges.AsFields)
            .Select(member => member.Fields is null ? member : Node.Map(member.Line, [.. shared, .. member.Fields]));
    }

    [GeneratedRegex(@"^\[[0-9A-Fa-f]*:[^\s\]""',]*\]")]
    private static partial Regex BracketedAddress();

    [GeneratedRegex(@"^(---|%YAML|-(\s|$)|[""']?[\w-]+[""']?\s*:(\s|$))")]
    private static partial Regex YamlStart();
}
