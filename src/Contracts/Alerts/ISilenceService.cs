using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>Keeps the silences. When one ends, what still fires is sent.</summary>
public interface ISilenceService
{
    /// <summary>Newest first. Those that have ended are left out unless asked for.</summary>
    Task<Page<Silence>> ListAsync(bool includeEnded, PageRequest page, CancellationToken cancellation);

    Task<Silence?> FindAsync(long id, CancellationToken cancellation);

    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    Task<Silence> AddAsync(SilenceSpec spec, CancellationToken cancellation);

    /// <summary>Ends it now. False when there is no such silence.</summary>
    Task<bool> EndAsync(long id, CancellationToken cancellation);
}
