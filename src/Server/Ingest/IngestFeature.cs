using Microsoft.AspNetCore.SignalR;

namespace PmtuFleet.Server.Ingest;

internal static class IngestFeature
{
    public static IServiceCollection AddIngest(this IServiceCollection services) => services
        .Configure<JsonHubProtocolOptions>(json => json.PayloadSerializerOptions.Converters.Add(new LenientEventConverter()))
        .AddSingleton<EventIngest>()
        .AddSingleton<IngestWriter>()
        .AddHostedService(provider => provider.GetRequiredService<IngestWriter>());
}
