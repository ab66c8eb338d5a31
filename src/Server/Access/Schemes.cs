namespace PmtuFleet.Server.Access;

/// <summary>The kinds of bearer. Each names an authentication scheme and the policy that demands it.</summary>
internal static class Schemes
{
    public const string ApiToken = nameof(ApiToken);
    public const string JoinToken = nameof(JoinToken);
    public const string AgentCredential = nameof(AgentCredential);
}
