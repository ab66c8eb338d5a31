namespace PmtuFleet.Contracts.Views;

/// <summary>A row or a column.</summary>
/// <param name="Title">An agent's or a target's name, a label, or a range of names.</param>
/// <param name="Members">How many agents or targets it stands for.</param>
/// <param name="Scope">What to ask for in order to look inside a group. Null for a single agent or target.</param>
public sealed record MatrixHeading(string Title, int Members, AxisScope? Scope);
