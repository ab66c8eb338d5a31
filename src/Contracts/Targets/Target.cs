using System.Diagnostics.CodeAnalysis;

namespace PmtuFleet.Contracts.Targets;

/// <summary>A stored target, with its name and every default filled in.</summary>
public sealed record Target : TargetSpec
{
    public Target()
    {
    }

    [SetsRequiredMembers]
    public Target(long id, TargetSpec spec)
        : base(spec) => Id = id;

    /// <summary>Never reused, even after the target is deleted.</summary>
    public long Id { get; init; }

    /// <summary>Changes with the settings. It is the ETag, and what a <see cref="Api.Precondition"/> names.</summary>
    public string Version { get; init; } = "";
}
