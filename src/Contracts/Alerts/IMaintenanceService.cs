using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>Keeps the maintenance windows.</summary>
public interface IMaintenanceService
{
    [Reads]
    Task<Page<MaintenanceWindow>> ListAsync(PageRequest page, CancellationToken cancellation);

    [Reads]
    Task<MaintenanceWindow?> FindAsync(string name, CancellationToken cancellation);

    /// <remarks><c>faults</c> are those found in reading it, to be reported together with its own.</remarks>
    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    /// <exception cref="PreconditionFailedException">The window is not as the caller last saw it.</exception>
    [Changes(Role.Operator, "maintenanceWindow.put")]
    Task<(MaintenanceWindow Window, bool Created)> PutAsync(
        MaintenanceWindowSpec spec, Precondition precondition, CancellationToken cancellation,
        IReadOnlyDictionary<string, string[]>? faults = null);

    /// <summary>False when there is no such window.</summary>
    [Changes(Role.Operator, "maintenanceWindow.delete")]
    Task<bool> DeleteAsync(string name, Precondition precondition, CancellationToken cancellation);
}
