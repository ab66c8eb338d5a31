namespace PmtuFleet.Contracts.Access;

/// <summary>One change, sign-in or join, or a refused attempt at one.</summary>
/// <param name="Id">Rises with each entry.</param>
/// <param name="At">When it was recorded.</param>
/// <param name="ActorKind">What kind of caller it was.</param>
/// <param name="Actor">The name of the user or the token.</param>
/// <param name="Address">Where the request came from.</param>
/// <param name="Action">As in <c>target.delete</c>.</param>
/// <param name="Subject">The name or the id of what it was done to.</param>
/// <param name="Detail">The settings as saved, or the reason for a refusal. Never a secret.</param>
/// <param name="Refused">True when it was not allowed, and nothing changed.</param>
public sealed record AuditEntry(
    long Id, DateTimeOffset At, ActorKind ActorKind, string Actor, string? Address, string Action, string? Subject,
    string? Detail, bool Refused);
