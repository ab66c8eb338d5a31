using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Configuration;

/// <summary>Applies and exports the targets, meshes, rules and webhooks as one document.</summary>
public interface IConfigService
{
    /// <summary>Applies all of the YAML or none.</summary>
    /// <exception cref="InvalidInputException">Its errors are keyed by place, as in <c>line 7: host</c>.</exception>
    /// <exception cref="PreconditionFailedException">The configuration is not as the caller last saw it.</exception>
    [Changes(Role.Operator, "config.apply")]
    Task<ChangeReport> ApplyAsync(
        ReadOnlyMemory<byte> content, string? contentType, ApplyOptions options, CancellationToken cancellation);

    /// <summary>Without secrets.</summary>
    [Reads]
    Task<(string Yaml, string Version)> ExportAsync(CancellationToken cancellation);
}
