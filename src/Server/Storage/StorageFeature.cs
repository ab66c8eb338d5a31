using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Server.Hosting;

namespace PmtuFleet.Server.Storage;

/// <summary>Opens and closes the database. Apart from the migrations, only this folder knows that it is SQLite.</summary>
internal static class StorageFeature
{
    public static IServiceCollection AddStorage(this IServiceCollection services, DataDirectory data) => services
        .AddPooledDbContextFactory<FleetDb>(db => db.UseSqlite(ConnectionString(data)))
        .AddScoped(provider => provider.GetRequiredService<IDbContextFactory<FleetDb>>().CreateDbContext())
        .AddSingleton<ChangeFeed>()
        .AddSingleton<IChangeFeed>(provider => provider.GetRequiredService<ChangeFeed>());

    public static async Task OpenDatabaseAsync(this IServiceProvider services)
    {
        var file = services.GetRequiredService<DataDirectory>().Database;
        await using var db = await services.GetRequiredService<IDbContextFactory<FleetDb>>().CreateDbContextAsync();
        try
        {
            // Opened by hand, a damaged file fails here in plain words and not in a logged query.
            await db.Database.OpenConnectionAsync();
            await using var command = db.Database.GetDbConnection().CreateCommand();

            // Readers then never wait for the writer. SQLite's default of synchronous=FULL makes each commit durable.
            command.CommandText = "PRAGMA journal_mode = WAL";
            await command.ExecuteNonQueryAsync();

            if ((await db.Database.GetAppliedMigrationsAsync()).Except(db.Database.GetMigrations()).Any())
            {
                throw new StartupException($"the database {file} was written by a newer version of pmtu-server.");
            }

            if ((await db.Database.GetPendingMigrationsAsync()).Any())
            {
                // The data directory's lock keeps other servers out, so a migration lock is one that a crash left behind.
                await db.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS \"__EFMigrationsLock\"");
                await db.Database.MigrateAsync();
            }
        }
        catch (SqliteException error)
        {
            throw new StartupException($"cannot open the database {file}: {error.Message}", error);
        }
    }

    /// <summary>Closing the last connection folds the write-ahead log back into the database file.</summary>
    public static void CloseDatabase(DataDirectory data)
    {
        using var connection = new SqliteConnection(ConnectionString(data));
        SqliteConnection.ClearPool(connection);
    }

    private static string ConnectionString(DataDirectory data) =>
        new SqliteConnectionStringBuilder { DataSource = data.Database }.ConnectionString;
}
