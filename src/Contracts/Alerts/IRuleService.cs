using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>Keeps the rules. A change applies to open alerts too.</summary>
public interface IRuleService
{
    Task<Page<RuleSpec>> ListAsync(PageRequest page, CancellationToken cancellation);

    Task<RuleSpec?> FindAsync(string name, CancellationToken cancellation);

    /// <summary>What to give as the <see cref="Precondition"/> of a change to a rule that was read as this.</summary>
    string VersionOf(RuleSpec rule);

    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    /// <exception cref="PreconditionFailedException">The rule is not as the caller last saw it.</exception>
    Task<(RuleSpec Rule, bool Created)> PutAsync(RuleSpec rule, Precondition precondition, CancellationToken cancellation);

    /// <summary>False when there is no such rule.</summary>
    Task<bool> DeleteAsync(string name, Precondition precondition, CancellationToken cancellation);
}
