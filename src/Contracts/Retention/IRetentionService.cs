using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Retention;

public interface IRetentionService
{
    [Reads]
    Task<RetentionSettings> ReadAsync(CancellationToken cancellation);

    /// <summary>Older history goes at the next pruning, which runs every hour.</summary>
    /// <exception cref="InvalidInputException">The number of days is out of range.</exception>
    /// <exception cref="PreconditionFailedException">The stored setting is not the one expected.</exception>
    [Changes(Role.Admin, "retention.put")]
    Task SetAsync(RetentionSettings settings, Precondition precondition, CancellationToken cancellation);
}
