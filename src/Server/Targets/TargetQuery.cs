using Microsoft.AspNetCore.Mvc;
using PmtuFleet.Contracts;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Api;

namespace PmtuFleet.Server.Targets;

/// <summary>The query parameters that choose targets, in the list and in its export.</summary>
internal readonly record struct TargetQuery(
    [FromQuery(Name = "search")] string? Search,
    [FromQuery(Name = "protocol")] string? Protocol,
    [FromQuery(Name = "paused")] string? Paused,
    [FromQuery(Name = "label")] string[]? Labels)
{
    public TargetFilter ToFilter(PageQuery page = default)
    {
        var errors = page.Check();
        if (!string.IsNullOrEmpty(Protocol))
        {
            errors.OneOf("protocol", Protocol, Protocols.All);
        }

        var filter = new TargetFilter
        {
            Search = Search,
            Protocol = Protocol,
            Paused = errors.ReadFlag("paused", Paused),
            Labels = errors.ReadLabels("label", Labels),
        };
        errors.ThrowIfAny();
        return filter;
    }
}
