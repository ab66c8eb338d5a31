namespace PmtuFleet.Dashboard.Parts;

/// <summary>Writes text into a command that someone will paste into a POSIX shell.</summary>
internal static class Shell
{
    /// <summary>One word that the shell leaves alone, whatever it holds.</summary>
    public static string Quote(string text) =>
        text is [not '=', ..] && text.All(c => char.IsAsciiLetterOrDigit(c) || "-_./:=,+@".Contains(c))
            ? text
            : $"'{text.Replace("'", @"'\''")}'";
}
