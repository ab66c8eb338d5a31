using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Paths;

/// <summary>Reads paths and their history. Null means that there is no such path.</summary>
public interface IPathService
{
    Task<Page<PathInfo>> ListAsync(PathFilter filter, PageRequest page, CancellationToken cancellation);

    /// <summary>Counts the paths that are not retired.</summary>
    Task<IReadOnlyList<PathCount>> CountAsync(CancellationToken cancellation);

    Task<PathDetail?> FindAsync(long id, CancellationToken cancellation);

    Task<Page<PathEvent>?> ListEventsAsync(long id, EventFilter filter, PageRequest page, CancellationToken cancellation);

    Task<Page<PathEvent>?> ListEventsAsync(long id, bool newestFirst, PageRequest page, CancellationToken cancellation) =>
        ListEventsAsync(id, new EventFilter { NewestFirst = newestFirst }, page, cancellation);

    /// <summary>Asks the path's agent to search now. False when that agent is not connected.</summary>
    Task<bool?> ProbeNowAsync(long id, CancellationToken cancellation);
}
