using PmtuFleet.Agent.Spool;

namespace PmtuFleet.Agent.Run;

/// <summary>The options of <c>run</c>, checked. <see cref="RunCommand"/> says what each means.</summary>
internal sealed record RunOptions(
    Uri Server, string? Token, string? Name, IReadOnlyDictionary<string, string> Labels, string StateFolder, SpoolLimits Spool);
