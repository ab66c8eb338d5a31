using System.Runtime.ExceptionServices;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Dashboard.Account;

/// <summary>Clears a page that a service denies, and loads it afresh: that leads to signing in, or says why not.</summary>
public sealed class DenialBoundary : ErrorBoundaryBase
{
    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    protected override Task OnErrorAsync(Exception exception)
    {
        if (exception is not AccessDeniedException)
        {
            ExceptionDispatchInfo.Throw(exception);
        }

        Navigation.Refresh(forceReload: true);
        return Task.CompletedTask;
    }

    protected override void BuildRenderTree(RenderTreeBuilder builder) =>
        builder.AddContent(0, CurrentException is null ? ChildContent : null);
}
