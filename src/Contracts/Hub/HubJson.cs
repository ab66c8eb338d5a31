using System.Text.Json;
using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Hub;

/// <summary>Source-generated JSON for hub messages, which NativeAOT needs.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(AgentHello))]
[JsonSerializable(typeof(AssignmentUpdate))]
[JsonSerializable(typeof(EventBatch))]
[JsonSerializable(typeof(Heartbeat))]
[JsonSerializable(typeof(JoinRequest))]
[JsonSerializable(typeof(long))]
public sealed partial class HubJson : JsonSerializerContext;
