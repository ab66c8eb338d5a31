using PmtuFleet.Server.Storage;
using PmtuFleet.Server.Storage.Postgres;

namespace PmtuFleet.Server.Cluster;

/// <summary>What lets several servers act as one. With SQLite there is one, and the same signals stay within it.</summary>
internal static class ClusterFeature
{
    public static IServiceCollection AddCluster(this IServiceCollection services, Database database) =>
        (database is PostgresDatabase shared
            ? services.AddSingleton(shared).AddSingleton<Signals, SharedSignals>().AddSingleton<OutboxTurns, SharedOutboxTurns>()
            : services.AddSingleton<Signals>().AddSingleton<OutboxTurns>())
        .AddHostedService<SignalRouter>();
}
