using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Bench.Server;

/// <summary>What an agent sends for one search: three changes of state, and a result of about 2 kB with its trace.</summary>
internal static class Searches
{
    public const int Events = 4;

    /// <summary>The result adds none when it is the same as the last.</summary>
    public const int HistoryRows = 3;

    public const int UsualSize = 1450;
    public const string Address = "192.0.2.9";

    private static readonly ConcurrentDictionary<int, Measurement> Results = new();

    /// <summary>Writes each result's JSON once, to leave the processor to the server.</summary>
    public static JsonSerializerOptions Json { get; } = new(HubJson.Default.Options) { Converters = { new Prewritten() } };

    public static IEnumerable<AgentEvent> Of(long target, int size)
    {
        var change = new AgentEvent(DateTimeOffset.UtcNow, target, IpFamily.Ipv4, AgentEventKind.StateChanged);
        yield return change with { State = PathState.Base };
        yield return change with { State = PathState.Searching };
        yield return change with { State = PathState.SearchComplete };
        yield return change with { Kind = AgentEventKind.Measured, Measurement = Results.GetOrAdd(size, Result) };
    }

    private static Measurement Result(int size) => new()
    {
        Address = Address,
        Protocol = "icmp",
        Strategy = "default",
        PathMtu = size,
        InterfaceMtu = 1500,
        Verdict = size < UsualSize ? Verdict.BlackHole : Verdict.Signalled,
        Bottleneck = new(2, "198.51.100.1", 3, "198.51.100.6"),
        LikelyCause = "VXLAN over 1500",
        TcpMss = size - 40,
        Hops = [new(1, "203.0.113.1", 1500), new(2, "198.51.100.1", 1500), new(3, "198.51.100.6", size)],
        Findings = [],
        RttMs = 12.417,
        ProbesSent = 32,
        LargeProbesSent = 16,
        ElapsedMs = 412,
        Trace =
        [
            .. from i in Enumerable.Range(0, 16)
               select new ProbeRecord(i * 25.173, size + i - 8, i <= 8 ? ProbeOutcome.Acknowledged : ProbeOutcome.TooBig)
               {
                   RttMs = 12.417,
                   From = i <= 8 ? null : "198.51.100.1",
               },
        ],
    };

    private sealed class Prewritten : JsonConverter<Measurement>
    {
        private readonly ConcurrentDictionary<int, byte[]> _json = new();

        public override Measurement Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Measurement value, JsonSerializerOptions options)
        {
            var json = _json.GetOrAdd(
                value.PathMtu!.Value, _ => JsonSerializer.SerializeToUtf8Bytes(value, HubJson.Default.Measurement));
            writer.WriteRawValue(json, skipInputValidation: true);
        }
    }
}
