using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Agent.State;

/// <summary>The last settled size of one path.</summary>
internal sealed record KnownSize(long TargetId, IpFamily Family, int Size);
