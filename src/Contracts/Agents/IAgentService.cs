using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Agents;

/// <summary>Reads the fleet, and revokes agents.</summary>
public interface IAgentService
{
    /// <summary>The address that agents reach this server at.</summary>
    string ServerUrl { get; }

    Task<Page<AgentInfo>> ListAsync(AgentFilter filter, PageRequest page, CancellationToken cancellation);

    Task<Page<AgentInfo>> ListAsync(PageRequest page, CancellationToken cancellation) => ListAsync(new(), page, cancellation);

    Task<AgentInfo?> FindAsync(string name, CancellationToken cancellation);

    /// <summary>
    /// Cuts the agent off at once, and retires its paths but keeps their history. Only a join token issued later lets it
    /// back in. False when there is no such agent.
    /// </summary>
    /// <exception cref="ConflictException">It is the built-in agent.</exception>
    Task<bool> RevokeAsync(string name, CancellationToken cancellation);

    /// <summary>The agent inside the server. Null when it is switched off.</summary>
    Task<AgentInfo?> FindBuiltInAsync(CancellationToken cancellation);
}
