using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Agents;

/// <summary>Reads the fleet.</summary>
public interface IAgentService
{
    /// <summary>The address that agents reach this server at.</summary>
    string ServerUrl { get; }

    Task<Page<AgentInfo>> ListAsync(PageRequest page, CancellationToken cancellation);

    /// <summary>The agent inside the server. Null when it is switched off.</summary>
    Task<AgentInfo?> FindBuiltInAsync(CancellationToken cancellation);
}
