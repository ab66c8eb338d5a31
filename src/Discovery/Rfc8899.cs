namespace PmtuFleet.Discovery;

/// <summary>The constants of RFC 8899.</summary>
internal static class Rfc8899
{
    /// <summary>MAX_PROBES, section 5.1.2.</summary>
    public const int MaxProbes = 3;

    /// <summary>BASE_PLPMTU, section 5.1.2. It does not count the IP header.</summary>
    public const int BasePayload = 1200;

    /// <summary>The least PROBE_TIMER, section 5.1.1.</summary>
    public static readonly TimeSpan ProbeTimer = TimeSpan.FromSeconds(1);

    /// <summary>PMTU_RAISE_TIMER, section 5.1.1.</summary>
    public static readonly TimeSpan RaiseTimer = TimeSpan.FromSeconds(600);
}
