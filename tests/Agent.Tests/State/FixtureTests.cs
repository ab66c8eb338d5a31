using System.Text.Json;
using System.Text.Json.Nodes;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Spool;
using PmtuFleet.Agent.State;
using PmtuFleet.Agent.Tests.Spool;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Lab;

namespace PmtuFleet.Agent.Tests.State;

/// <summary>
/// <c>tests/fixtures/agent-1</c> is a state folder of format 1, left by two runs that reached no server. Every later agent must
/// open it, so it is never made again.
/// </summary>
public sealed class FixtureTests : IDisposable
{
    private readonly TempFolder _copy = new();
    private readonly RecordingLogger _log = new();

    public FixtureTests()
    {
        var fixture = Path.Combine(Programs.RepositoryRoot, "tests", "fixtures", "agent-1");
        Directory.CreateDirectory(Path.Combine(_copy.Path, "spool"));
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            File.Copy(file, Path.Combine(_copy.Path, Path.GetRelativePath(fixture, file)));
        }
    }

    public void Dispose() => _copy.Dispose();

    [Fact]
    public void A_state_folder_of_format_1_opens_whole()
    {
        using var folder = new StateFolder(_copy.Path);
        var written = Directory.GetFiles(folder.Spool, "*.seg").SelectMany(file => RecordFormat.Read(File.ReadAllBytes(file)))
            .Select(record => JsonNode.Parse(record.Payload.Span)).ToList();
        var memory = new TargetMemory(folder, _log);
        var spool = new EventSpool(folder.Spool, SpoolLimits.OfMebibytes(1), Spools.Clock, _log);
        List<EventBatch> batches = [];
        while (spool.Read(memory.IdOf) is { } batch)
        {
            batches.Add(batch);
            spool.Acknowledge(batch.StreamId, batch.Events[^1].Sequence);
        }

        Assert.Equal(new Identity("fra-1", new string('0', 64), Joined: true), Identity.Establish(folder.Identity, null));
        Assert.Equal(["clear", "narrow", "group", "paused"], memory.Assignments().Select(target => target.Name));
        Assert.Equal((1500, 1400), (memory.Sizes()[(1, IpFamily.Ipv4)], memory.Sizes()[(2, IpFamily.Ipv4)]));
        Assert.Equal(2, batches.DistinctBy(batch => batch.StreamId).Count());
        Assert.All(batches, batch => Assert.Equal(Spools.Ids(1, 15), batch.Events.Select(happened => happened.Sequence)));
        Assert.Equal(
            written,
            batches.SelectMany(batch => batch.Events).Select(happened =>
                JsonSerializer.SerializeToNode(happened with { Sequence = 0 }, HubJson.Default.AgentEvent)),
            JsonNode.DeepEquals);
        Assert.Equal("", _log.Text);
    }

    [Theory]
    [InlineData("identity.json")]
    [InlineData("assignments.json")]
    [InlineData("sizes.json")]
    [InlineData("spool/format.json")]
    public void A_folder_with_any_part_of_a_later_format_is_refused_untouched(string part)
    {
        File.WriteAllText(Path.Combine(_copy.Path, part), """{"version": 2, "data": 7}""");
        var before = Contents();

        Assert.Contains("newer pmtu-agent", Assert.Throws<CommandException>(() => new StateFolder(_copy.Path)).Message);
        Assert.Equal(before, Contents());
    }

    private Dictionary<string, byte[]> Contents() =>
        Directory.GetFiles(_copy.Path, "*", SearchOption.AllDirectories).ToDictionary(file => file, File.ReadAllBytes);
}
