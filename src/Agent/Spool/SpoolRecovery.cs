using PmtuFleet.Agent.State;

namespace PmtuFleet.Agent.Spool;

/// <summary>Works out, from whatever the last run left, where the stream goes on.</summary>
internal static class SpoolRecovery
{
    public static (Guid StreamId, SegmentRing Ring, long NextSequence) Open(
        string folder, SpoolLimits limits, byte[] buffer, ILogger logger)
    {
        DurableFile.CreateFolder(folder);
        var file = new StateFile<SpoolStream>(Path.Combine(folder, "stream.json"), StateJson.Default.VersionedSpoolStream);
        var stream = file.LoadOrDiscard(logger);
        if (stream is null && Directory.GetFiles(folder, "*.seg") is { Length: > 0 } orphans)
        {
            // Under a new name the server would store again what it has, and alert on it again.
            logger.SpoolDiscarded(folder);
            Array.ForEach(orphans, File.Delete);
        }

        // Named before any segment is made, so that a first start that is cut short leaves no orphans.
        var isNew = stream is null;
        stream ??= Name(file);
        var ring = new SegmentRing(folder, limits, buffer);
        if (ring.Newest.LastSequence == 0)
        {
            // No record says how far the stream got, so only a new name is sure not to repeat a number.
            return ((isNew ? stream : TryName(file) ?? stream).Id, ring, 1);
        }

        // A torn write was never sent, but it looks the same as damage to records that were. Step over all that it could hold.
        var doubtful = ring.Segments
            .Where(segment => segment == ring.Newest || segment.LastSequence == 0)
            .Sum(segment => segment.DamagedTail);
        if (doubtful > 0)
        {
            logger.SpoolDamaged(doubtful);
        }

        var stepOver = (doubtful + RecordFormat.MinimumBytes - 1) / RecordFormat.MinimumBytes;
        return (stream.Id, ring, ring.Newest.LastSequence + stepOver + 1);
    }

    private static SpoolStream Name(StateFile<SpoolStream> file)
    {
        var stream = new SpoolStream(Guid.NewGuid());
        file.Save(stream);
        return stream;
    }

    // An agent that has had no events yet must still start on a full disk.
    private static SpoolStream? TryName(StateFile<SpoolStream> file)
    {
        try
        {
            return Name(file);
        }
        catch (Exception failure) when (DurableFile.IsDiskFailure(failure))
        {
            return null;
        }
    }
}
