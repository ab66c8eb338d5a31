using PmtuFleet.Discovery.Rounds;

namespace PmtuFleet.Discovery.Surveys;

/// <summary>What a search settled about one direction.</summary>
/// <param name="Lane">The narrowest flow found.</param>
/// <param name="Size">The largest size delivered. Null when the strategy could not find one.</param>
/// <param name="Oversized">The smallest size that failed. Null when none did.</param>
/// <param name="Verdict">What became of that size.</param>
/// <param name="Ptb">The PTB that it drew.</param>
internal sealed record Limit(Lane Lane, int? Size, int? Oversized, Verdict Verdict, Answer? Ptb)
{
    public Location? Location { get; init; }

    /// <summary>Null for a path with one flow.</summary>
    public FlowCount? Flows { get; init; }

    /// <summary>Whether some flows are wider than this one.</summary>
    public bool IsUneven => Flows is { Affected: > 0 } flows && flows.Affected < flows.Checked;

    public bool IsSameAs(Limit? other) => Size == other?.Size && Verdict == other?.Verdict;

    /// <summary>Routers that were too busy to answer this time do not contradict what they said before.</summary>
    public Limit RememberingLocation(Limit? before) =>
        IsSameAs(before) && before?.Location is { IsExact: true } known
        && Location is not { IsExact: true } && !(Location?.Hop > known.Hop) && !(Location?.NextHop < known.NextHop)
            ? this with { Location = known }
            : this;
}

/// <summary>Of the flows that answered, how many are as narrow as the narrowest; and how many never answered.</summary>
internal readonly record struct FlowCount(int Checked, int Affected, int Unanswered);
