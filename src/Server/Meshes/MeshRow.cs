using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Meshes;

namespace PmtuFleet.Server.Meshes;

/// <summary>A mesh's settings. What it measures is one target for each peer, which <see cref="MeshTargets"/> keeps.</summary>
[Index(nameof(Name), IsUnique = true)]
internal sealed class MeshRow
{
    public long Id { get; set; }

    public required string Name { get; set; }

    /// <summary>Validated, with every default filled in.</summary>
    public required MeshSpec Spec { get; set; }
}
