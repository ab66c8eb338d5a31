namespace PmtuFleet.Contracts.Paths;

/// <summary>What a list of paths is ordered by. Equal paths follow their ids.</summary>
public enum PathSort
{
    Id,

    /// <summary>How much a path needs attention, black holes first.</summary>
    Worst,

    Target,
    Agent,

    /// <summary>The size in force. A path without one counts as larger than any.</summary>
    Size,

    Changed,
}
