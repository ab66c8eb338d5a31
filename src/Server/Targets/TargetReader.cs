using System.Text.Json;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Api;

namespace PmtuFleet.Server.Targets;

/// <summary>Reads a target from JSON, and reports faults of type and of value together.</summary>
internal static class TargetReader
{
    public static TargetSpec Read(JsonFields fields, string? routeName)
    {
        var defaults = new TargetSpec { Host = "" };
        var spec = new TargetSpec
        {
            Name = fields.Name(routeName),
            Host = fields.Text("host") ?? "",
            Protocol = fields.Word("protocol") ?? defaults.Protocol,
            Port = fields.Number("port"),
            SctpPort = fields.Number("sctpPort"),
            Family = ReadFamily(fields),
            Agents = fields.Labels("agents"),
            Labels = fields.Labels("labels"),
            IntervalSeconds = fields.Number("intervalSeconds") ?? defaults.IntervalSeconds,
            RaiseSeconds = fields.Number("raiseSeconds"),
            ExpectedMtu = fields.Number("expectedMtu"),
            Strategy = fields.Word("strategy") ?? defaults.Strategy,
            Paused = fields.Flag("paused") ?? false,
            PinnedMtu = fields.Number("pinnedMtu"),
            Plateaus = fields.Read<int[]>("plateaus", "an array of whole numbers"),
            VerifyLoss = fields.Flag("verifyLoss") ?? false,
            Source = fields.Text("source"),
            Interface = fields.Text("interface"),
            Dscp = fields.Number("dscp") ?? 0,
            Flows = fields.Number("flows"),
        };

        fields.Ignore("id", "version");
        fields.RefuseUnread();
        spec = TargetValidator.Normalize(spec, fields.Errors);
        fields.Errors.ThrowIfAny();
        return spec;
    }

    public static FamilyChoice ReadFamily(JsonFields fields)
    {
        const string Expected = "one of: both, ipv4, ipv6, 4, 6";
        switch (fields.Read<JsonElement?>("family", Expected)?.GetRawText().ToLowerInvariant())
        {
            case "\"ipv4\"" or "\"4\"" or "4":
                return FamilyChoice.Ipv4;
            case "\"ipv6\"" or "\"6\"" or "6":
                return FamilyChoice.Ipv6;
            case not (null or "\"both\""):
                fields.Errors.Add("family", $"Must be {Expected}.");
                break;
        }

        return FamilyChoice.Both;
    }
}
