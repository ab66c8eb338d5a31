using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;
using PmtuFleet.Contracts.Access;
using PmtuFleet.Server.Access;
using PmtuFleet.Server.Accounts.Oidc;
using PmtuFleet.Server.Hosting;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Accounts;

/// <summary>People: their accounts, their passwords, and signing them in and out.</summary>
internal static class AccountsFeature
{
    public static IServiceCollection AddAccounts(this IServiceCollection services, ServerOptions options)
    {
        services.AddAuthentication().AddCookie(Schemes.Session, cookie =>
        {
            cookie.Cookie.Name = "pmtu.session";
            cookie.LoginPath = "/login";
            cookie.SlidingExpiration = false;
            cookie.EventsType = typeof(SessionCookie);
        });
        services.AddIdentityCore<UserRow>(ConfigureIdentity).AddEntityFrameworkStores<FleetDb>().AddSignInManager();
        return (options.Access.Oidc is { } oidc ? services.AddOidc(oidc) : services)
            .AddSingleton<Sessions>()
            .AddSingleton<SessionCookie>()
            .AddSingleton<PasswordCheck>()
            .AddSingleton<SetupLink>()
            .AddScoped<ISignInService, SignInService>()
            .AddScoped<IUserService, UserService>();
    }

    public static void MapSignIn(this WebApplication app)
    {
        // Binding the form is what makes the framework check its anti-forgery token.
        app.MapPost("/logout", async ([FromForm] IFormCollection form, HttpContext context, Sessions sessions) =>
        {
            await sessions.EndAsync(Actor.Of(context.User));
            await context.SignOutAsync(Schemes.Session, new AuthenticationProperties());
            return TypedResults.LocalRedirect("~/login");
        }).AllowAnonymous().ExcludeFromDescription();

        if (app.Services.GetService<OidcSignIn>() is { } oidc)
        {
            app.MapGet(ISignInService.OidcRoute, oidc.StartAsync).AllowAnonymous().ExcludeFromDescription();
        }
    }

    private static void ConfigureIdentity(IdentityOptions identity)
    {
        // UserRules checks names, and allows more than Identity would.
        identity.User.AllowedUserNameCharacters = "";

        // Long enough to stop guessing, and short enough for someone who mistypes in the middle of an incident.
        identity.Lockout.DefaultLockoutTimeSpan = TimeSpan.FromMinutes(1);
    }
}
