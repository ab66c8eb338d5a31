using Microsoft.AspNetCore.Mvc;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Server.Api;

/// <summary>The query parameters of every list.</summary>
internal readonly record struct PageQuery([FromQuery(Name = "limit")] int? Limit, [FromQuery(Name = "cursor")] string? Cursor)
{
    public PageRequest ToRequest() => new(Limit, Cursor);
}
