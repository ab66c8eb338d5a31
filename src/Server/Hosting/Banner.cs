using PmtuFleet.Server.Accounts;

namespace PmtuFleet.Server.Hosting;

/// <summary>The few lines that a started server prints.</summary>
internal static class Banner
{
    public static string Version { get; } = typeof(Banner).Assembly.GetName().Version!.ToString(3);

    public static string Describe(IServiceProvider services)
    {
        var address = services.GetRequiredService<ServerAddress>();
        var started = $"""
            PmtuFleet {Version} is listening on {string.Join(", ", address.Listening)}
            Data: {services.GetRequiredService<ServerOptions>().DataDirectory}
            """;
        return services.GetRequiredService<SetupLink>().Token is not { } token ? started : $"""
            {started}

            Open this one-time link to set the admin password:

                {address.Console}/setup?token={token}

            """;
    }
}
