using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Discovery;

namespace PmtuFleet.Probing.Running;

/// <summary>Hears from a running path, on the loop's thread.</summary>
internal interface IPathObserver
{
    void OnState(PathState state);

    void OnMeasured(Measurement measurement);

    void OnSending(Probe probe)
    {
    }
}
