using PmtuFleet.Contracts.Meshes;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Targets;

namespace PmtuFleet.Server.Meshes;

/// <summary>Reads a mesh from JSON, and reports faults of type and of value together.</summary>
internal static class MeshReader
{
    public static MeshSpec Read(JsonFields fields, string? routeName)
    {
        var defaults = new MeshSpec();
        var spec = new MeshSpec
        {
            Name = fields.Name(routeName),
            Agents = fields.Labels("agents"),
            MaxPeers = fields.Number("maxPeers") ?? defaults.MaxPeers,
            Family = TargetReader.ReadFamily(fields),
            Labels = fields.Labels("labels"),
            IntervalSeconds = fields.Number("intervalSeconds") ?? defaults.IntervalSeconds,
            RaiseSeconds = fields.Number("raiseSeconds"),
            ExpectedMtu = fields.Number("expectedMtu"),
            Strategy = fields.Word("strategy") ?? defaults.Strategy,
            Paused = fields.Flag("paused") ?? false,
            Interface = fields.Text("interface"),
            Dscp = fields.Number("dscp") ?? 0,
            Flows = fields.Number("flows"),
        };

        fields.Ignore("version", "sampled", "members");
        fields.RefuseUnread();
        spec = MeshValidator.Normalize(spec, fields.Errors);
        fields.Errors.ThrowIfAny();
        return spec;
    }
}
