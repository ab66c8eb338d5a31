using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using PmtuFleet.Server.Configuration.Reading;
using PmtuFleet.Server.Export;

namespace PmtuFleet.Server.Configuration.Import;

/// <summary>The row that names a table's columns. It is known by having a column for the host.</summary>
/// <param name="Line">From 1. What is above it is a title.</param>
/// <param name="Delimiter">What separates its cells.</param>
/// <param name="Cells">As they were typed.</param>
internal sealed record CsvHeader(int Line, string Delimiter, string[] Cells)
{
    public const string LabelPrefix = "label.";

    private const int MaxTitleLines = 50;
    private const int MaxLength = 64 * 1024;

    private static readonly string[] Delimiters = [",", ";", "\t", "|"];
    private static readonly string[] HostNames =
        ["host", "hostname", "fqdn", "address", "ip", "ipaddress", "target", "destination"];

    private static readonly Dictionary<string, string> FieldsByName =
        new(TargetColumns.All.ToDictionary(column => Plain(column.Name), column => column.Name))
        {
            ["interval"] = "intervalSeconds",
            ["raise"] = "raiseSeconds",
        };

    public static CsvHeader? Find(string text)
    {
        var number = 0;
        var listsHosts = false;
        foreach (var line in text.Split('\n', MaxTitleLines + 1).Take(MaxTitleLines))
        {
            number++;
            if (line.Length > MaxLength || IsComment(line))
            {
                continue;
            }

            var header = Delimiters.Select(delimiter => new CsvHeader(number, delimiter, Split(line, delimiter)))
                .Where(header => header.Cells.Any(cell => HostNames.Contains(Plain(cell)))).MaxBy(header => header.Cells.Length);

            // In a plain list, a host may well be called "target".
            if (header is not null && !(header.Cells.Length == 1 && listsHosts))
            {
                return header;
            }

            listsHosts |= HostList.LooksLikeHost(line);
        }

        return null;
    }

    public static CsvParser Open(string text, string delimiter, bool comments) =>
        new(new StringReader(text), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            TrimOptions = TrimOptions.Trim,
            AllowComments = comments,

            // An inch mark in a note is no reason to refuse a file. An unclosed quote is caught by the row's reader.
            BadDataFound = null,
        });

    /// <summary>The field that each column sets, or null for one that is passed over.</summary>
    public string?[] ReadFields(List<string> notes)
    {
        if (Cells.Length > FileLimits.MaxColumns)
        {
            throw FileErrors.At(Line, $"Has more than {FileLimits.MaxColumns} columns.");
        }

        var hosts = Cells.Where(cell => Plain(cell) == "host").ToList() is { Count: > 0 } exact
            ? exact
            : [.. Cells.Where(cell => HostNames.Contains(Plain(cell)))];
        if (hosts.Count > 1)
        {
            throw FileErrors.At(Line, $"Both '{hosts[0]}' and '{hosts[1]}' could be the host. Name just one of them 'host'.");
        }

        var fields = Array.ConvertAll(Cells, cell => cell == hosts[0] ? "host"
            : cell.StartsWith(LabelPrefix, StringComparison.Ordinal) ? cell

            // In a header that has been capitalised, so has the key.
            : cell.StartsWith(LabelPrefix, StringComparison.OrdinalIgnoreCase) ? cell.ToLowerInvariant()
            : FieldsByName.GetValueOrDefault(Plain(cell)));
        if (fields.OfType<string>().CountBy(field => field).FirstOrDefault(field => field.Value > 1).Key is { } twice)
        {
            throw FileErrors.At(Line, $"Two columns set '{twice}'. Remove one.");
        }

        if (Cells.Where((cell, column) => cell.Length > 0 && fields[column] is null).ToList() is { Count: > 0 } unknown)
        {
            notes.Add($"These columns are not settings, and were passed over: {string.Join(", ", unknown)}. "
                + $"To keep one as a label, name it like '{LabelPrefix}site'.");
        }

        return fields;
    }

    // "#" alone is the usual name of a column of row numbers.
    private static bool IsComment(string line) => line.TrimStart() is ['#'] or ['#', not (',' or ';' or '\t'), ..];

    private static string[] Split(string line, string delimiter)
    {
        using var parser = Open(line, delimiter, comments: false);
        return parser.Read() ? Array.ConvertAll(parser.Record!, cell => cell.Trim()) : [];
    }

    private static string Plain(string name) =>
        string.Concat(name.Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-' or '\u200B'))).ToLowerInvariant();
}
