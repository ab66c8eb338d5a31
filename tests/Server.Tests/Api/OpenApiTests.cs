using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using PmtuFleet.Lab;
using PmtuFleet.Server.Tests.Access;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Api;

[Collection(nameof(SharedServer))]
public sealed class OpenApiTests(SharedServer shared)
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    [Fact]
    public async Task The_committed_document_is_the_one_that_the_server_gives()
    {
        var file = Path.Combine(Programs.RepositoryRoot, "docs", "openapi.json");
        var served = (await shared.Server.GetAsync<JsonNode>("/openapi/v1.json")).ToJsonString(Readable) + "\n";
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") == "1")
        {
            await File.WriteAllTextAsync(file, served, Eventually.Cancellation);
        }

        var committed = await File.ReadAllTextAsync(file, Eventually.Cancellation);
        var line = committed.AsSpan(0, committed.AsSpan().CommonPrefixLength(served)).Count('\n') + 1;
        Assert.True(served == committed, $"""
            The API differs from docs/openapi.json, from line {line}.
            If that is meant and breaks no client, run this, then read and commit the difference:
                UPDATE_OPENAPI=1 dotnet test --project tests/Server.Tests --filter-class '*OpenApiTests'
            """);
    }
}
