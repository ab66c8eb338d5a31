using PmtuFleet.Contracts.Access;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Contracts.Meshes;

/// <summary>Keeps the meshes. Their paths are in the path list, with <c>Mesh</c> and <c>Peer</c> set.</summary>
public interface IMeshService
{
    [Reads]
    Task<Page<Mesh>> ListAsync(PageRequest page, CancellationToken cancellation);

    [Reads]
    Task<Mesh?> FindAsync(string name, CancellationToken cancellation);

    /// <summary>Adds the mesh, or replaces all the settings of the one with its name.</summary>
    /// <exception cref="InvalidInputException">A setting is bad.</exception>
    /// <exception cref="PreconditionFailedException">The stored mesh is not the one expected.</exception>
    [Changes(Role.Operator, "mesh.put")]
    Task<(Mesh Mesh, bool Created)> PutAsync(MeshSpec spec, Precondition precondition, CancellationToken cancellation);

    /// <summary>Stops measuring the mesh and keeps its history. False when there is no such mesh.</summary>
    /// <exception cref="PreconditionFailedException">The stored mesh is not the one expected.</exception>
    [Changes(Role.Operator, "mesh.delete")]
    Task<bool> DeleteAsync(string name, Precondition precondition, CancellationToken cancellation);
}
