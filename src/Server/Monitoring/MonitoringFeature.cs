using Microsoft.Extensions.Diagnostics.HealthChecks;
using OpenTelemetry.Metrics;
using PmtuFleet.Server.Access;
using PmtuFleet.Server.Ingest;

namespace PmtuFleet.Server.Monitoring;

/// <summary>Lets others watch the server.</summary>
internal static class MonitoringFeature
{
    public static IServiceCollection AddMonitoring(this IServiceCollection services)
    {
        services.AddHealthChecks().AddCheck<WriterHealth>("database");
        services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(ServerMetrics.MeterName).AddPrometheusExporter());
        return services.AddSingleton<ServerMetrics>();
    }

    public static void MapMonitoring(this WebApplication app)
    {
        // The instruments exist from here on, so the first scrape is not empty.
        app.Services.GetRequiredService<ServerMetrics>();
        app.MapHealthChecks("/healthz").AllowAnonymous();
        app.MapPrometheusScrapingEndpoint("/metrics").RequireAuthorization(Schemes.ApiToken);
    }

    private sealed class WriterHealth(IngestWriter writer) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(writer.Failing ? HealthCheckResult.Unhealthy("The last write failed.") : HealthCheckResult.Healthy());
    }
}
