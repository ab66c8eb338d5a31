using System.Text.RegularExpressions;
using PmtuFleet.Server.Configuration.Reading;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Configuration.Import;

/// <summary>Reads one host from each line. A <c>#</c> starts a comment.</summary>
internal static partial class HostList
{
    public static List<Node> Read(string text, FileErrors errors)
    {
        var hosts = new List<Node>();
        var number = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            number++;
            var host = Strip(text[range]);
            if (!host.Contains("://") && host.Any(c => char.IsWhiteSpace(c) || c is ',' or ';'))
            {
                errors.Add(number, null, "Has more than a host. Put one on each line and start a comment with #, "
                    + "or give the table a header row with a column named 'host'.");
            }
            else if (host.Length > 0)
            {
                hosts.Add(new Node(number) { Text = host });
                FileLimits.CheckItems(hosts.Count, number);
            }
        }

        return hosts;
    }

    /// <summary>True for what could hardly be a title: a valid host with a digit, a dot or a hyphen in it.</summary>
    public static bool LooksLikeHost(string line) =>
        Strip(line) is var host && host.Any(c => !char.IsLetter(c)) && TypedHost.Parse(host).Host.Error is null;

    // One column saved from a spreadsheet may bring quotes, and the separators of the empty columns beside it.
    private static string Strip(string line) =>
        line[..(Comment().Match(line) is { Success: true } comment ? comment.Index : ^0)].Trim().Trim(',', ';', '"').Trim();

    [GeneratedRegex(@"(?<=^|\s)(#|//)")]
    private static partial Regex Comment();
}
