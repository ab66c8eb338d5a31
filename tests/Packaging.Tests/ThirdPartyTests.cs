using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PmtuFleet.Packaging.Tests;

public sealed class ThirdPartyTests
{
    private static readonly string[] KindsOfFile = ["runtime", "native", "runtimeTargets"];

    // The native agent has no manifest of its own, so its project's is read.
    [Theory]
    [InlineData("artifacts/server/pmtu-server.deps.json")]
    [InlineData("src/Agent/obj/project.assets.json")]
    public void Every_package_that_ships_has_its_terms_listed(string manifest)
    {
        var listed = File.ReadLines(Checkout.At("THIRD-PARTY.md"))
            .Where(line => line.StartsWith('|'))
            .SelectMany(row => Regex.Matches(row.Split('|')[1], "`(.+?)`").Select(name => name.Groups[1].Value))
            .ToList();

        var dependencies = JsonNode.Parse(File.ReadAllText(Checkout.Built(manifest)))!;
        var shipped = (
            from target in dependencies["targets"]!.AsObject()
            from library in target.Value!.AsObject()
            where (string?)dependencies["libraries"]![library.Key]!["type"] == "package"
            where KindsOfFile.Any(library.Value!.AsObject().ContainsKey)
            select library.Key.Split('/')[0]).ToList();

        Assert.Contains("System.CommandLine", shipped);
        Assert.All(shipped, package => Assert.True(
            listed.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, package)),
            $"List {package} in THIRD-PARTY.md."));
    }
}
