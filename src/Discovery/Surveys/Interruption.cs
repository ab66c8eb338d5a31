namespace PmtuFleet.Discovery.Surveys;

/// <summary>Why a survey's work gave no result.</summary>
internal enum Interruption
{
    Unreachable,
    TooMuchLoss,

    /// <summary>The evidence contradicts itself, so the path changed during the search.</summary>
    PathChanged,

    /// <summary>The flow has stopped answering, and another still does.</summary>
    FlowDied,

    /// <summary>This host may have dropped answers. Full buffers drop large ones first, which looks just like a limit.</summary>
    Overflow,
}
