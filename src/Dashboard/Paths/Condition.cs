using PmtuFleet.Contracts;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Paths;
using PmtuFleet.Dashboard.Parts;
using Verdicts = PmtuFleet.Contracts.Measurements.Verdict;

namespace PmtuFleet.Dashboard.Paths;

/// <summary>What a path can be counted and filtered by: its verdict, or else the reason why it has none.</summary>
/// <param name="Status">Measured, for a verdict.</param>
/// <param name="Verdict">Null for the other statuses.</param>
/// <param name="Always">True when its count is worth showing even at 0.</param>
internal sealed record Condition(PathStatus Status, Verdict? Verdict, bool Always = false)
{
    public static IReadOnlyList<Condition> WorstFirst { get; } =
    [
        new(PathStatus.Measured, Verdicts.BlackHole, true),
        new(PathStatus.Measured, Verdicts.Unreachable, true),
        new(PathStatus.Problem, null),
        new(PathStatus.NoData, null, true),
        new(PathStatus.Measured, Verdicts.Fragmented),
        new(PathStatus.Measured, Verdicts.Inconclusive),
        new(PathStatus.Measured, Verdicts.Signalled, true),
        new(PathStatus.Pending, null),
        new(PathStatus.Measured, Verdicts.Clear, true),
        new(PathStatus.Paused, null),
        new(PathStatus.Retired, null),
    ];

    public Look Look => Look.Of(Status, Verdict);

    /// <summary>The query parameter that selects it.</summary>
    public string Parameter => Verdict is null ? "status" : "verdict";

    public string Value => Verdict is { } verdict ? EnumNames.Spell(verdict) : EnumNames.Spell(Status);
}
