namespace PmtuFleet.Contracts.Meshes;

/// <summary>An agent in a mesh.</summary>
/// <param name="Agent">Its name.</param>
/// <param name="Online">A member that is briefly offline stays a member.</param>
/// <param name="Host">Where its peers send their probes. Null when it cannot be measured.</param>
/// <param name="Port">Its reflector's port. Null when it runs none.</param>
/// <param name="Measures">How many peers it measures.</param>
/// <param name="MeasuredBy">How many peers measure it.</param>
/// <param name="Problem">Why some or all of its peers cannot measure it, and what to set.</param>
public sealed record MeshMember(
    string Agent, bool Online, string? Host, int? Port, int Measures, int MeasuredBy, string? Problem);
