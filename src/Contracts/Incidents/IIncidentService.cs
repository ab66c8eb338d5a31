using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Incidents;

/// <summary>
/// Reads and answers incidents. Null means that there is no such incident. The id of one that was merged into another
/// stands for that other, so an old link still works. To silence one, add a silence with its id.
/// </summary>
public interface IIncidentService
{
    /// <summary>Newest first.</summary>
    [Reads]
    Task<Page<IncidentInfo>> ListAsync(IncidentFilter filter, PageRequest page, CancellationToken cancellation);

    [Reads]
    Task<IncidentDetail?> FindAsync(long id, CancellationToken cancellation);

    /// <summary>Acknowledges its members, and those that join later unless they are more severe.</summary>
    /// <exception cref="ConflictException">It is resolved.</exception>
    [Changes(Role.Operator, "incident.acknowledge")]
    Task<IncidentDetail?> AcknowledgeAsync(long id, CancellationToken cancellation);

    /// <summary>Accepts all its open members as normal, which resolves it.</summary>
    /// <exception cref="ConflictException">It was resolved in another way.</exception>
    [Changes(Role.Operator, "incident.accept")]
    Task<IncidentDetail?> AcceptAsync(long id, CancellationToken cancellation);
}
