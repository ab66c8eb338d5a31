namespace PmtuFleet.Contracts.Views;

/// <summary>One side of a matrix.</summary>
/// <param name="Headings">Its rows or columns, in order.</param>
/// <param name="LabelKeys">The labels that it could be grouped by.</param>
public sealed record MatrixAxis(IReadOnlyList<MatrixHeading> Headings, IReadOnlyList<string> LabelKeys);
