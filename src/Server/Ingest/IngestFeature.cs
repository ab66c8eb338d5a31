using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Protocol;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Ingest;

internal static class IngestFeature
{
    /// <summary>Of two protocols with one name SignalR takes the later, so its own is added first.</summary>
    public static IServiceCollection AddIngest(this IServiceCollection services) => services.AddSignalR().Services
        .AddSingleton<IHubProtocol, ContiguousJsonProtocol>()
        .Configure<JsonHubProtocolOptions>(json => json.PayloadSerializerOptions.Converters.Add(new LenientEventConverter()))
        .AddSingleton<TargetCatalog>()
        .AddSingleton<EventIngest>()
        .AddSingleton<IngestWriter>()
        .AddHostedService(provider => provider.GetRequiredService<IngestWriter>());
}
