namespace PmtuFleet.Server.Access;

/// <summary>A name in which <c>*</c> stands for any text. Every other character is itself, in its own case.</summary>
internal static class NamePattern
{
    public static bool Matches(string pattern, string name) => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(
        pattern.Replace(@"\", @"\\").Replace("?", @"\?"), name, ignoreCase: false);
}
