using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;
using MudBlazor.Services;
using PmtuFleet.Dashboard;
using PmtuFleet.Server.Access;

namespace PmtuFleet.Server.Hosting;

/// <summary>
/// Serves the dashboard's pages. All but those marked anonymous need a signed-in person, as does their connection.
/// </summary>
internal static class DashboardHosting
{
    public static IServiceCollection AddDashboard(this IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents();
        return services.AddMudServices();
    }

    public static void MapDashboard(this WebApplication app)
    {
        app.MapStaticAssets().AllowAnonymous();

        // SecurityHeaders already forbids framing.
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode(server => server.ContentSecurityFrameAncestorsPolicy = null);

        // Binding the form is what makes the framework check its anti-forgery token.
        app.MapPost("/logout", async ([FromForm] IFormCollection form, SignInManager<UserRow> signIn) =>
        {
            await signIn.SignOutAsync();
            return TypedResults.LocalRedirect("~/login");
        }).AllowAnonymous().ExcludeFromDescription();
    }
}
