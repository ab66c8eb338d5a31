using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>Keeps the silences. When one ends, what still fires is sent.</summary>
public interface ISilenceService
{
    /// <summary>Newest first. Those that have ended are left out unless asked for.</summary>
    [Reads]
    Task<Page<Silence>> ListAsync(bool includeEnded, PageRequest page, CancellationToken cancellation);

    [Reads]
    Task<Silence?> FindAsync(long id, CancellationToken cancellation);

    /// <remarks><c>faults</c> are those found in reading it, to be reported together with its own.</remarks>
    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    [Changes(Role.Operator, "silence.add")]
    Task<Silence> AddAsync(
        SilenceSpec spec, CancellationToken cancellation, IReadOnlyDictionary<string, string[]>? faults = null);

    /// <summary>Ends it now. False when there is no such silence.</summary>
    [Changes(Role.Operator, "silence.end")]
    Task<bool> EndAsync(long id, CancellationToken cancellation);
}
