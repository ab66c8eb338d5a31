using PmtuFleet.Contracts.Targets;

namespace PmtuFleet.Server.Configuration.Reading;

/// <summary>What an imported or applied file may hold: well above real use, and low enough to be refused quickly.</summary>
internal static class FileLimits
{
    public const int MaxBytes = ITargetImporter.MaxBytes;
    public const int MaxItems = 50_000;
    public const int MaxColumns = 256;
    public const int MaxDepth = 16;

    /// <summary>Counted with YAML's aliases written out, as a few lines of those can stand for billions.</summary>
    public const int MaxValues = 2_000_000;

    public static string TooLarge { get; } = $"Is over the limit of {MaxBytes / 1024 / 1024} MiB.";

    public static void CheckItems(int count, int line)
    {
        if (count > MaxItems)
        {
            throw FileErrors.At(line, $"The file has more than {MaxItems} entries. Split it.");
        }
    }

    public static void CheckTree(int depth, long values, int line)
    {
        if (depth > MaxDepth || values > MaxValues)
        {
            throw FileErrors.At(
                line, depth > MaxDepth ? $"Is nested more than {MaxDepth} deep." : $"The file has more than {MaxValues} values.");
        }
    }

    /// <summary>Null, as soon as that is known, for a stream that is over the limit.</summary>
    public static async Task<byte[]?> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        using var content = new MemoryStream();
        var buffer = new byte[64 * 1024];
        while (content.Length <= MaxBytes && await stream.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            content.Write(buffer, 0, count);
        }

        return content.Length > MaxBytes ? null : content.ToArray();
    }
}
