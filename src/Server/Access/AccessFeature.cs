using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Identity;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Access;

/// <summary>Closes the server by default: a route that names no policy needs a signed-in person.</summary>
internal static class AccessFeature
{
    public static IServiceCollection AddAccess(this IServiceCollection services)
    {
        var authentication = services.AddAuthentication(IdentityConstants.ApplicationScheme);
        authentication.AddIdentityCookies();
        var authorization = services.AddAuthorizationBuilder()
            .AddFallbackPolicy("SignedIn", policy => policy.RequireAuthenticatedUser());
        foreach (var scheme in (string[])[Schemes.ApiToken, Schemes.JoinToken, Schemes.AgentCredential])
        {
            authentication.AddScheme<AuthenticationSchemeOptions, BearerHandler>(scheme, null);
            authorization.AddPolicy(scheme, policy => policy.AddAuthenticationSchemes(scheme).RequireAuthenticatedUser());
        }

        services.AddIdentityCore<UserRow>(ConfigureIdentity).AddEntityFrameworkStores<FleetDb>().AddSignInManager();
        return services
            .ConfigureApplicationCookie(cookie =>
            {
                cookie.Cookie.Name = "pmtu.session";
                cookie.LoginPath = "/login";
            })
            .AddSingleton<SetupLink>()
            .AddScoped<IAccountService, AccountService>()
            .AddSingleton<TokenService>()
            .AddSingleton<ITokenService>(provider => provider.GetRequiredService<TokenService>());
    }

    /// <summary>Stores the environment's tokens, and opens the set-up link if there is no account yet.</summary>
    public static async Task PrepareAccessAsync(this IServiceProvider services)
    {
        var options = services.GetRequiredService<ServerOptions>();
        var tokens = services.GetRequiredService<TokenService>();
        await tokens.SetFromEnvironmentAsync(TokenKind.Api, "PMTU_ADMIN_TOKEN", options.AdminToken);
        await tokens.SetFromEnvironmentAsync(TokenKind.Join, "PMTU_JOIN_TOKEN", options.JoinToken);

        await using var scope = services.CreateAsyncScope();
        if (await scope.ServiceProvider.GetRequiredService<IAccountService>().NeedsSetupAsync())
        {
            services.GetRequiredService<SetupLink>().Token = Secrets.Create();
        }
    }

    private static void ConfigureIdentity(IdentityOptions identity)
    {
        // Length is what makes a password strong; rules of composition only make it predictable.
        identity.Password = new PasswordOptions
        {
            RequiredLength = IAccountService.MinPasswordLength,
            RequireDigit = false,
            RequireLowercase = false,
            RequireUppercase = false,
            RequireNonAlphanumeric = false,
        };

        // Long enough to stop guessing, and short enough for someone who mistypes in the middle of an incident.
        identity.Lockout.DefaultLockoutTimeSpan = TimeSpan.FromMinutes(1);
    }
}
