using PmtuFleet.Server.Configuration.Reading;
using PmtuFleet.Server.Export;

namespace PmtuFleet.Server.Configuration.Import;

/// <summary>Reads the rows under a header as targets.</summary>
internal static class CsvTargets
{
    public static List<Node> Read(string text, CsvHeader header, FileErrors errors, List<string> notes)
    {
        var parts = text.Split('\n', header.Line + 1);
        if (parts.Take(header.Line - 1).Any(line => line.Any(char.IsLetterOrDigit)))
        {
            notes.Add($"The header is on line {header.Line}. What is above it was passed over.");
        }

        var fields = header.ReadFields(notes);
        var targets = new List<Node>();
        var rows = $"{parts.ElementAtOrDefault(header.Line)}\n";
        var lastRow = rows.AsSpan().Count('\n');
        using var parser = CsvHeader.Open(rows, header.Delimiter, comments: true);
        while (parser.Read())
        {
            // The parser counts to a row's last line, and to one past it when a quote runs to the end of the file.
            var raw = parser.RawRecord.AsSpan();
            var breaks = raw.Count('\n');
            var line = header.Line + Math.Min(parser.RawRow, lastRow) - breaks + 1;
            if (breaks > 1 && raw.Count('"') % 2 == 1)
            {
                throw FileErrors.At(line, "A quote opens here and is not closed.");
            }

            // Files that were joined repeat their header.
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (cells.All(cell => cell.Length == 0) || cells.SequenceEqual(header.Cells))
            {
                continue;
            }

            if (cells.Skip(fields.Length).Any(cell => cell.Length > 0))
            {
                errors.Add(line, null, "Has more cells than the header. Put quotes around a cell that contains the separator.");
                continue;
            }

            targets.Add(ReadRow(line, fields.Zip(cells)));
            FileLimits.CheckItems(targets.Count, line);
        }

        return targets;
    }

    /// <summary>An empty cell is kept, as null: it asks for the default, where a missing column asks for no change.</summary>
    private static Node ReadRow(int line, IEnumerable<(string? Field, string Cell)> cells) => Node.Map(line,
        from pair in cells
        where pair.Field is not null
        select KeyValuePair.Create(pair.Field, ReadCell(line, pair.Field, SpreadsheetText.Unescape(pair.Cell))));

    private static Node ReadCell(int line, string field, string cell) => field switch
    {
        _ when cell.Length == 0 => new Node(line),
        "agents" or "labels" => LabelCell.Read(cell, line),
        "plateaus" => new Node(line)
        {
            Items = [.. cell.Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
                .Select(size => new Node(line) { Text = size })],
        },
        _ => new Node(line) { Text = cell },
    };
}
