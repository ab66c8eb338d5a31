using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Access;

/// <summary>Reads the audit log. No service edits it.</summary>
public interface IAuditService
{
    /// <summary>Newest first.</summary>
    [Reads(Role.Admin)]
    Task<Page<AuditEntry>> ListAsync(AuditFilter filter, PageRequest page, CancellationToken cancellation);
}
