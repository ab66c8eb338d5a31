namespace PmtuFleet.Contracts.Measurements;

/// <summary>Where oversized packets stop.</summary>
/// <param name="Hop">The last router known to receive an oversized packet, from 1. 0 means that none does.</param>
/// <param name="Address">That router's address.</param>
/// <param name="NextHop">The first hop known not to receive it. Silent routers put it beyond <c>Hop + 1</c>.</param>
/// <param name="NextAddress">That hop's address.</param>
public sealed record Bottleneck(int Hop, string? Address, int? NextHop = null, string? NextAddress = null);
