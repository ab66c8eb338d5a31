namespace PmtuFleet.Agent.Spool;

/// <summary>The spool's name. The version of the file that holds it is the version of the whole spool's format.</summary>
internal sealed record SpoolStream(Guid Id);
