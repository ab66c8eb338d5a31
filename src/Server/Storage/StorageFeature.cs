using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Storage.Postgres;
using Quartz;

namespace PmtuFleet.Server.Storage;

/// <summary>Puts the rows, the keys and the schedule of jobs where the options say.</summary>
internal static class StorageFeature
{
    public static IServiceCollection AddStorage(this IServiceCollection services, Database database, DataDirectory data)
    {
        var keys = services.AddDataProtection().SetApplicationName("PmtuFleet");
        if (database is PostgresDatabase shared)
        {
            keys.PersistKeysToDbContext<FleetDb>();
            services.AddQuartz(quartz => quartz.UsePersistentStore(store => store
                .UsePostgres(source => source.DataSourceFactory = _ => shared.Source).UseClustering().ProvisionSchema()));
        }
        else
        {
            keys.PersistKeysToFileSystem(data.Keys);
        }

        return services
            .AddSingleton(database)
            .AddSingleton<IDbContextFactory<FleetDb>>(database)
            .AddScoped(_ => database.CreateDbContext())
            .AddSingleton<ChangeFeed>()
            .AddSingleton<IChangeFeed>(provider => provider.GetRequiredService<ChangeFeed>());
    }
}
