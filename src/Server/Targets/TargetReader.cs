using System.Text.Json;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Server.Api;

namespace PmtuFleet.Server.Targets;

/// <summary>Reads a target from JSON, and reports faults of type and of value together.</summary>
internal static class TargetReader
{
    private const string LabelShape = "an object of strings, such as {\"site\": \"fra\"}";

    public static TargetSpec Read(JsonFields fields, string? routeName)
    {
        var defaults = new TargetSpec { Host = "" };
        var name = fields.Text("name");
        if (routeName is not null && name is not null && name != routeName)
        {
            fields.Errors.Add("name", "Must be the same as the name in the URL.");
        }

        var spec = new TargetSpec
        {
            Name = routeName ?? name,
            Host = fields.Text("host") ?? "",
            Protocol = fields.Text("protocol") ?? defaults.Protocol,
            Port = fields.Number("port"),
            Family = ReadFamily(fields),
            Agents = fields.Read<Dictionary<string, string>>("agents", LabelShape) ?? [],
            Labels = fields.Read<Dictionary<string, string>>("labels", LabelShape) ?? [],
            IntervalSeconds = fields.Number("intervalSeconds") ?? defaults.IntervalSeconds,
            RaiseSeconds = fields.Number("raiseSeconds"),
            ExpectedMtu = fields.Number("expectedMtu"),
            Strategy = fields.Text("strategy") ?? defaults.Strategy,
            Paused = fields.Flag("paused") ?? false,
            PinnedMtu = fields.Number("pinnedMtu"),
            Plateaus = fields.Read<int[]>("plateaus", "an array of whole numbers"),
            VerifyLoss = fields.Flag("verifyLoss") ?? false,
            Source = fields.Text("source"),
            Interface = fields.Text("interface"),
            Dscp = fields.Number("dscp") ?? 0,
            Flows = fields.Number("flows"),
        };

        // Read and ignored, so that what GET returns can be PUT back.
        fields.Read<long?>("id", "a whole number");
        fields.RefuseUnread();
        spec = TargetValidator.Normalize(spec, fields.Errors);
        fields.Errors.ThrowIfAny();
        return spec;
    }

    private static FamilyChoice ReadFamily(JsonFields fields)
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
