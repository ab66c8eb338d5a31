using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Alerts;

/// <summary>Keeps the rules. A change applies to open alerts too.</summary>
public interface IRuleService
{
    [Reads]
    Task<Page<RuleSpec>> ListAsync(PageRequest page, CancellationToken cancellation);

    [Reads]
    Task<RuleSpec?> FindAsync(string name, CancellationToken cancellation);

    /// <summary>What to give as the <see cref="Precondition"/> of a change to a rule that was read as this.</summary>
    [Unrestricted]
    string VersionOf(RuleSpec rule);

    /// <remarks><c>faults</c> are those found in reading it, to be reported together with its own.</remarks>
    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    /// <exception cref="PreconditionFailedException">The rule is not as the caller last saw it.</exception>
    [Changes(Role.Operator, "rule.put")]
    Task<(RuleSpec Rule, bool Created)> PutAsync(
        RuleSpec rule, Precondition precondition, CancellationToken cancellation,
        IReadOnlyDictionary<string, string[]>? faults = null);

    /// <summary>False when there is no such rule.</summary>
    [Changes(Role.Operator, "rule.delete")]
    Task<bool> DeleteAsync(string name, Precondition precondition, CancellationToken cancellation);
}
