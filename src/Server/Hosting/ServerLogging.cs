using PmtuFleet.Server.Access;

namespace PmtuFleet.Server.Hosting;

/// <summary>One line an event, and nothing from the frameworks unless it is a warning.</summary>
internal static class ServerLogging
{
    public static void AddServerConsole(this ILoggingBuilder logging, LogLevel level) => logging
        .ClearProviders()
        .AddSimpleConsole(console =>
        {
            console.SingleLine = true;
            console.UseUtcTimestamp = true;
            console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
        })
        .SetMinimumLevel(level > LogLevel.Warning ? level : LogLevel.Warning)
        .AddFilter("PmtuFleet", level)

        // Its base class notes every request that lacks a token.
        .AddFilter(typeof(BearerHandler).FullName, LogLevel.Warning)

        // A failed start is reported in one sentence, without the host's stack trace.
        .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)

        // It warns that keys are stored in the clear. File permissions protect them, as the manual says.
        .AddFilter("Microsoft.AspNetCore.DataProtection.KeyManagement.XmlKeyManager", LogLevel.Error);
}
