using PmtuFleet.Contracts.Views;

namespace PmtuFleet.Dashboard.Matrices;

/// <summary>Puts one side of the matrix into the page's address, under the names that the REST API uses.</summary>
internal static class ScopeQuery
{
    public const string Agent = "agent";
    public const string Target = "target";

    /// <summary>No scope leaves that side as it is.</summary>
    public static (string, object?)[] Of(string side, AxisScope? scope) => scope is null ? [] :
    [
        ($"{side}Label", scope.Labels.ToArray()),
        ($"{side}First", scope.First),
        ($"{side}Last", scope.Last),
        ($"{side}Group", scope.GroupBy),
    ];
}
