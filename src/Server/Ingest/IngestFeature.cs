using Microsoft.AspNetCore.SignalR;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Ingest;

internal static class IngestFeature
{
    public static IServiceCollection AddIngest(this IServiceCollection services) => services
        .Configure<JsonHubProtocolOptions>(json => json.PayloadSerializerOptions.Converters.Add(new LenientEventConverter()))
        .AddSingleton<TargetCatalog>()
        .AddSingleton<EventIngest>()
        .AddSingleton<IngestWriter>()
        .AddHostedService(provider => provider.GetRequiredService<IngestWriter>());
}
