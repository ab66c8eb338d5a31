using Microsoft.AspNetCore.Mvc;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Server.Api;

namespace PmtuFleet.Server.Paths;

/// <summary>The query parameters that choose and order paths, in the list and in its export.</summary>
internal readonly record struct PathQuery(
    [FromQuery(Name = "target")] string? Target,
    [FromQuery(Name = "agent")] string? Agent,
    [FromQuery(Name = "mesh")] string? Mesh,
    [FromQuery(Name = "search")] string? Search,
    [FromQuery(Name = "verdict")] string? Verdict,
    [FromQuery(Name = "status")] string? Status,
    [FromQuery(Name = "family")] string? Family,
    [FromQuery(Name = "sort")] string? Sort,
    [FromQuery(Name = "descending")] string? Descending)
{
    public PathFilter ToFilter(PageQuery page = default)
    {
        var errors = page.Check();
        var filter = new PathFilter
        {
            Target = Target,
            Agent = Agent,
            Mesh = Mesh,
            Search = Search,
            Verdict = errors.Read<Verdict>("verdict", Verdict),
            Status = errors.Read<PathStatus>("status", Status),
            Family = errors.Read<IpFamily>("family", Family),
            Sort = errors.Read<PathSort>("sort", Sort) ?? PathSort.Id,
            Descending = errors.ReadFlag("descending", Descending) ?? false,
        };
        errors.ThrowIfAny();
        return filter;
    }
}
