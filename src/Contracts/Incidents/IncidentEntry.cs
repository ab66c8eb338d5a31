namespace PmtuFleet.Contracts.Incidents;

/// <summary>One line of an incident's timeline.</summary>
/// <param name="At">By the server's clock.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Text">A sentence, to be shown as text.</param>
public sealed record IncidentEntry(DateTimeOffset At, IncidentEntryKind Kind, string Text);
