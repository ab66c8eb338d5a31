using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Storage.Postgres;

namespace PmtuFleet.Server.Cluster;

/// <summary>Signals between servers, by PostgreSQL's NOTIFY and LISTEN.</summary>
internal sealed partial class SharedSignals(PostgresDatabase database, TimeProvider time, ILogger<SharedSignals> logger) : Signals
{
    private const string Channel = "pmtu";
    private static readonly TimeSpan PauseAfterError = TimeSpan.FromSeconds(1);

    public override bool AreShared => true;

    /// <summary>PostgreSQL takes 8,000 bytes for each.</summary>
    public override Task SendAsync(FleetDb db, IReadOnlyCollection<Signal> signals)
    {
        string[] payloads = [.. signals.Select(signal => $"{Server} {JsonSerializer.Serialize(signal)}")];
        return payloads.Length == 0
            ? Task.CompletedTask
            : db.Database.ExecuteSqlAsync($"SELECT pg_notify({Channel}, payload) FROM unnest({payloads}) AS payload");
    }

    public async Task ListenAsync(CancellationToken stopping)
    {
        for (var lost = false; !stopping.IsCancellationRequested;)
        {
            try
            {
                await using var connection = await database.Source.OpenConnectionAsync(stopping);
                connection.Notification += (_, notice) => Receive(notice.Payload);
                await using var listen = new NpgsqlCommand($"LISTEN {Channel}", connection);
                await listen.ExecuteNonQueryAsync(stopping);
                lost = false;
                while (true)
                {
                    await connection.WaitAsync(stopping);
                }
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogLost(lost ? LogLevel.Debug : LogLevel.Warning, error.Message);
                lost = true;
                await Task.Delay(PauseAfterError, time, stopping);
            }
        }
    }

    private void Receive(string payload)
    {
        if (payload.Split(' ', 2) is [var from, var json] && from != Server.ToString())
        {
            try
            {
                Raise(JsonSerializer.Deserialize<Signal>(json)!);
            }
            catch (Exception error) when (error is JsonException or NotSupportedException)
            {
                // A newer server may have more kinds.
            }
        }
    }

    [LoggerMessage("The connection on which this server hears the others is down: {Reason}")]
    private partial void LogLost(LogLevel level, string reason);
}
