using Microsoft.AspNetCore.Authentication;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Server.Accounts;

namespace PmtuFleet.Server.Access;

/// <summary>Closes the server by default: a route that names no policy needs a signed-in person.</summary>
internal static class AccessFeature
{
    public static IServiceCollection AddAccess(this IServiceCollection services)
    {
        var authentication = services.AddAuthentication(Schemes.Session);
        var authorization = services.AddAuthorizationBuilder()
            .AddFallbackPolicy("SignedIn", policy => policy.RequireAuthenticatedUser());
        foreach (var scheme in (string[])[Schemes.ApiToken, Schemes.JoinToken, Schemes.AgentCredential])
        {
            authentication.AddScheme<AuthenticationSchemeOptions, BearerHandler>(scheme, null);
            authorization.AddPolicy(scheme, policy => policy.AddAuthenticationSchemes(scheme).RequireAuthenticatedUser());
        }

        return services
            .AddAntiforgery(antiforgery => antiforgery.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest)
            .AddScoped<Caller>()
            .AddSingleton<RateLimits>()
            .AddSingleton<TokenUse>()
            .AddSingleton<EnvironmentTokens>()
            .AddScoped<ITokenService, TokenService>();
    }

    /// <summary>Stores the environment's tokens, and makes a set-up link if there is no account yet.</summary>
    public static async Task PrepareAccessAsync(this IServiceProvider services)
    {
        await services.GetRequiredService<EnvironmentTokens>().StoreAsync();
        await services.GetRequiredService<SetupLink>().PrepareAsync();
    }

    public static void UseAccess(this WebApplication app)
    {
        var limits = app.Services.GetRequiredService<RateLimits>();
        app.Use(limits.LimitSignInAsync);
        app.UseAuthentication();
        app.UseAuthorization();
        app.Use(limits.LimitTokensAsync);
        app.Use((context, next) =>
        {
            context.RequestServices.GetRequiredService<Caller>().Authenticated = Actor.Of(context.User);
            return next(context);
        });
        app.UseAntiforgery();
    }
}
