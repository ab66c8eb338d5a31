using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Configuration;

/// <summary>How a configuration is applied.</summary>
/// <param name="DryRun">Only report the difference.</param>
/// <param name="Prune">Remove what is not listed, from each section that is present.</param>
/// <param name="Precondition">What the caller believes is stored.</param>
public sealed record ApplyOptions(bool DryRun, bool Prune, Precondition Precondition);
