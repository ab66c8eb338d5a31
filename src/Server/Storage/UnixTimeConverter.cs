using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace PmtuFleet.Server.Storage;

/// <summary>Stores a time as Unix milliseconds, which SQLite can compare and order.</summary>
internal sealed class UnixTimeConverter() : ValueConverter<DateTimeOffset, long>(
    time => time.ToUnixTimeMilliseconds(),
    milliseconds => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds));
