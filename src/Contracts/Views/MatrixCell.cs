using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;

namespace PmtuFleet.Contracts.Views;

/// <summary>The worst of the paths that a row and a column share, and among equals the narrowest.</summary>
/// <param name="Row">An index into the targets' headings.</param>
/// <param name="Column">An index into the agents' headings.</param>
/// <param name="PathId">That path.</param>
/// <param name="Status">Its status.</param>
/// <param name="Verdict">Its verdict, if it is measured.</param>
/// <param name="PathMtu">Its size, if it has one in force.</param>
/// <param name="Alike">How many of the cell's paths have that status and verdict.</param>
/// <param name="Paths">How many paths the cell has.</param>
public sealed record MatrixCell(
    int Row, int Column, long PathId, PathStatus Status, Verdict? Verdict, int? PathMtu, int Alike, int Paths);
