namespace PmtuFleet.Server.Ingest;

internal static class IngestFeature
{
    public static IServiceCollection AddIngest(this IServiceCollection services) => services
        .AddSingleton<EventIngest>()
        .AddSingleton<IngestWriter>()
        .AddHostedService(provider => provider.GetRequiredService<IngestWriter>());
}
