using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Server.Configuration;

/// <summary>How a configuration is applied.</summary>
/// <param name="DryRun">Only report the difference.</param>
/// <param name="Prune">Remove what is not listed, from each section that is present.</param>
internal sealed record ApplyOptions(bool DryRun, bool Prune)
{
    public Precondition Precondition { get; init; } = Precondition.None;

    /// <summary>Looks up an environment variable. Set only for the file named at start.</summary>
    public Func<string, string?>? Environment { get; init; }
}
