using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Routing;

/// <summary>How this host reaches an address.</summary>
/// <param name="InterfaceMtu">What <c>ip link</c> shows, whatever path MTU the kernel has cached.</param>
/// <param name="Source">The address that it sends from.</param>
/// <param name="IsBroadcast">The address is the broadcast address of one of this host's networks.</param>
internal sealed record Route(int InterfaceMtu, Address Source, bool IsBroadcast);
