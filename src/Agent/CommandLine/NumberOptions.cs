using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace PmtuFleet.Agent.CommandLine;

/// <summary>Parses whole numbers with a range, and names the range when one is wrong.</summary>
internal static class NumberOptions
{
    public static Option<int?> Between(this Option<int?> option, int least, int most)
    {
        option.CustomParser = result => Parse(result, result.Tokens[0].Value, least, most);
        return option;
    }

    public static int[] ParseList(ArgumentResult result, int least, int most) =>
        [.. ListOptions.Items(result).Select(text => Parse(result, text, least, most))];

    private static int Parse(ArgumentResult result, string text, int least, int most)
    {
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            || number < least
            || number > most)
        {
            result.AddError($"{ListOptions.NameOf(result)} takes a number from {least} to {most}, not '{text}'.");
        }

        return number;
    }
}
