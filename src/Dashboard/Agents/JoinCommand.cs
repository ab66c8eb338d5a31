using PmtuFleet.Dashboard.Parts;

namespace PmtuFleet.Dashboard.Agents;

/// <summary>Writes the command that starts an agent.</summary>
internal static class JoinCommand
{
    public static string Write(
        string server, string token, string? name = null, IReadOnlyDictionary<string, string>? labels = null,
        bool reflect = false)
    {
        string?[] words =
        [
            "pmtu-agent run",
            Option("--server", server),
            Option("--token", token),
            name is null ? null : Option("--name", name),
            .. labels?.Select(label => Option("--label", $"{label.Key}={label.Value}")) ?? [],
            reflect ? "--reflect" : null,
            new Uri(server) is { Scheme: "http", IsLoopback: false } ? "--allow-http" : null,
        ];
        return string.Join(' ', words.OfType<string>());
    }

    // On its own, a value that starts with '-', '@' or '[' could be taken for an option, a file or a directive.
    private static string Option(string option, string value) =>
        $"{option}{(char.IsAsciiLetterOrDigit(value[0]) ? ' ' : '=')}{Shell.Quote(value)}";
}
