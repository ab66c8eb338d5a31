using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Contracts.Views;

/// <summary>Which part of the fleet a matrix shows.</summary>
public sealed record MatrixRequest
{
    public AxisScope Agents { get; init; } = new();

    public AxisScope Targets { get; init; } = new();

    /// <summary>Shows this mesh, whose targets are its agents. Null shows the targets outside any mesh.</summary>
    public string? Mesh { get; init; }

    public IpFamily? Family { get; init; }
}
