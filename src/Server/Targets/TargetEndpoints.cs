using Microsoft.AspNetCore.Http.HttpResults;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Api;

namespace PmtuFleet.Server.Targets;

internal static class TargetEndpoints
{
    public static IServiceCollection AddTargets(this IServiceCollection services) =>
        services.AddSingleton<ITargetService, TargetService>();

    public static RouteGroupBuilder MapTargets(this RouteGroupBuilder api)
    {
        var targets = api.MapGroup("/targets").WithTags("Targets");
        targets.MapGet("", ListAsync).Describe("listTargets", "List the targets");
        targets.MapPost("", AddAsync).Describe("addTarget", "Add a target, named after its host unless given a name")
            .TakesJson<TargetSpec>().ProducesProblem(StatusCodes.Status409Conflict);
        targets.MapGet("/{name}", GetAsync).Describe("getTarget", "Read a target").MayNotExist();
        targets.MapPut("/{name}", PutAsync).Describe("putTarget", "Add a target, or replace its settings")
            .TakesJson<TargetSpec>();
        targets.MapDelete("/{name}", DeleteAsync).Describe("deleteTarget", "Delete a target and keep its history").MayNotExist();
        return api;
    }

    private static Task<Page<Target>> ListAsync(
        [AsParameters] PageQuery page, ITargetService targets, CancellationToken cancellation) =>
        targets.ListAsync(page.ToRequest(), cancellation);

    private static async Task<Created<Target>> AddAsync(
        HttpRequest request, ITargetService targets, CancellationToken cancellation) =>
        Created(await targets.AddAsync(TargetReader.Read(await JsonFields.ReadAsync(request), null), cancellation));

    private static async Task<Results<Ok<Target>, ProblemHttpResult>> GetAsync(
        string name, ITargetService targets, CancellationToken cancellation) =>
        await targets.FindAsync(name, cancellation) is { } target ? TypedResults.Ok(target) : ApiErrors.NotFound("target", name);

    private static async Task<Results<Created<Target>, Ok<Target>>> PutAsync(
        string name, HttpRequest request, ITargetService targets, CancellationToken cancellation)
    {
        var (target, created) = await targets.PutAsync(
            TargetReader.Read(await JsonFields.ReadAsync(request), name), cancellation);
        return created ? Created(target) : TypedResults.Ok(target);
    }

    private static async Task<Results<NoContent, ProblemHttpResult>> DeleteAsync(
        string name, ITargetService targets, CancellationToken cancellation) =>
        await targets.DeleteAsync(name, cancellation) ? TypedResults.NoContent() : ApiErrors.NotFound("target", name);

    private static Created<Target> Created(Target target) =>
        TypedResults.Created($"/api/v1/targets/{Uri.EscapeDataString(target.Name!)}", target);
}
