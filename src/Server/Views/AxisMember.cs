namespace PmtuFleet.Server.Views;

/// <summary>An agent or a target, as a side of the matrix sees it.</summary>
internal sealed record AxisMember(long Id, string Name, IReadOnlyDictionary<string, string> Labels)
{
    /// <summary>As <c>key=value</c>. A label that is missing reads as an empty one.</summary>
    public string Label(string key) => $"{key}={Labels.GetValueOrDefault(key)}";

    public bool Has(string label) => Labels.Keys.Any(key => Label(key) == label) || Label(label.Split('=')[0]) == label;
}
