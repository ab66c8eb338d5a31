using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text.Json.Nodes;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>
/// Keeps a copy of every event that an agent writes, before the spool reuses its place. It reads the files as docs/agent.md
/// describes them, and shares no code with the agent.
/// </summary>
internal sealed class SpoolTap : IDisposable
{
    private const int Header = 56;

    private readonly ConcurrentDictionary<(uint Run, Guid Stream, long Sequence), JsonNode> _events = new();
    private readonly string _folder;
    private readonly Timer _timer;

    public SpoolTap(string stateFolder)
    {
        _folder = Path.Combine(stateFolder, "spool");
        _timer = new Timer(_ => Read(), null, 0, 500);
    }

    /// <summary>Every event so far, oldest first.</summary>
    public List<JsonNode> Events
    {
        get
        {
            Read();
            return [.. _events.OrderBy(entry => entry.Key).Select(entry => entry.Value)];
        }
    }

    /// <summary>Tears the last record as a power cut would: its second half never reached the disk.</summary>
    public void TearLastRecord()
    {
        Read();
        var last = _events.Keys.Max();
        foreach (var file in Directory.GetFiles(_folder, "*.seg"))
        {
            var bytes = File.ReadAllBytes(file);
            foreach (var (_, payload) in Records(bytes).Where(record => record.Place == last).ToList())
            {
                payload.AsSpan(payload.Count / 2).Clear();
                File.WriteAllBytes(file, bytes);
            }
        }

        _events.TryRemove(last, out _);
    }

    public void Dispose() => _timer.Dispose();

    private static IEnumerable<((uint, Guid, long) Place, ArraySegment<byte> Payload)> Records(byte[] bytes)
    {
        for (int at = 0, length; at + Header < bytes.Length; at += Header + length)
        {
            length = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at + 4));
            if (length <= 0
                || length > bytes.Length - at - Header
                || BitConverter.ToUInt32(bytes, at) != Crc32.HashToUInt32(bytes.AsSpan(at + 4, Header + length - 4)))
            {
                yield break;
            }

            yield return (
                (BitConverter.ToUInt32(bytes, at + 24), new Guid(bytes.AsSpan(at + 8, 16)), BitConverter.ToInt64(bytes, at + 28)),
                new ArraySegment<byte>(bytes, at + Header, length));
        }
    }

    private void Read()
    {
        lock (_events)
        {
            try
            {
                var segments = Directory.GetFiles(_folder, "*.seg").Select(File.ReadAllBytes);
                foreach (var (place, payload) in segments.SelectMany(Records))
                {
                    _events.GetOrAdd(place, _ => JsonNode.Parse(payload)!);
                }
            }
            catch (IOException)
            {
                // The folder is not there yet, or the agent has just given a segment back.
            }
        }
    }
}
