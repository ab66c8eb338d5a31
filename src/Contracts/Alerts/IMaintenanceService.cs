using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>Keeps the maintenance windows.</summary>
public interface IMaintenanceService
{
    Task<Page<MaintenanceWindow>> ListAsync(PageRequest page, CancellationToken cancellation);

    Task<MaintenanceWindow?> FindAsync(string name, CancellationToken cancellation);

    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    /// <exception cref="PreconditionFailedException">The window is not as the caller last saw it.</exception>
    Task<(MaintenanceWindow Window, bool Created)> PutAsync(
        MaintenanceWindowSpec spec, Precondition precondition, CancellationToken cancellation);

    /// <summary>False when there is no such window.</summary>
    Task<bool> DeleteAsync(string name, Precondition precondition, CancellationToken cancellation);
}
