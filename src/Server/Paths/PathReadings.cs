using System.Collections.Concurrent;
using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Server.Paths;

/// <summary>
/// Each path's latest round-trip time and loss. They change with every heartbeat, so they stay out of the database.
/// </summary>
internal sealed class PathReadings
{
    private readonly ConcurrentDictionary<PathKey, PathHealth> _latest = new();

    public PathHealth? Find(PathKey path) => _latest.GetValueOrDefault(path);

    public void Update(long agentId, IEnumerable<PathHealth> readings)
    {
        foreach (var reading in readings.OfType<PathHealth>())
        {
            _latest[new PathKey(agentId, reading.TargetId, reading.Family)] = reading;
        }
    }
}
