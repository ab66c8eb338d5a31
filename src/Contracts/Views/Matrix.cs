namespace PmtuFleet.Contracts.Views;

/// <summary>Agents by targets.</summary>
/// <param name="Agents">The columns.</param>
/// <param name="Targets">The rows.</param>
/// <param name="Cells">One for each row and column that have a path in common.</param>
public sealed record Matrix(MatrixAxis Agents, MatrixAxis Targets, IReadOnlyList<MatrixCell> Cells);
