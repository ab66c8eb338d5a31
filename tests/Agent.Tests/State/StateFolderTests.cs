using CsCheck;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.State;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Agent.Tests.State;

public sealed class StateFolderTests : IDisposable
{
    private readonly TempFolder _temp = new();
    private readonly RecordingLogger _log = new();
    private readonly StateFolder _folder;

    public StateFolderTests() => _folder = new StateFolder(_temp.Path);

    public void Dispose()
    {
        _folder.Dispose();
        _temp.Dispose();
    }

    [Fact]
    public void A_second_agent_is_refused_until_the_first_lets_go()
    {
        Assert.Contains("Another agent", Assert.Throws<CommandException>(() => new StateFolder(_temp.Path)).Message);

        _folder.Dispose();
        new StateFolder(_temp.Path).Dispose();
    }

    [Fact]
    public void The_credential_is_stored_at_once_for_its_owner_only()
    {
        var identity = Identity.Establish(_folder.Identity, "fra-1");

        Assert.Equal(identity, Identity.Establish(_folder.Identity, name: null));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder.Identity.Path));
    }

    [Fact]
    public void The_name_can_change_before_a_join_but_not_after()
    {
        Identity.Establish(_folder.Identity, "mistyped");
        var joined = Identity.Establish(_folder.Identity, "fra-1") with { Joined = true };
        _folder.Identity.Save(joined);

        Assert.Contains("'fra-1'", Assert.Throws<CommandException>(() => Identity.Establish(_folder.Identity, "fra-2")).Message);
        Assert.Equal(joined, _folder.Identity.Load());
    }

    [Fact]
    public void A_damaged_identity_is_an_error_and_is_left_alone()
    {
        File.WriteAllText(_folder.Identity.Path, """{"version": 1, "data": {"name": "fra-1"}}""");

        Assert.Contains("damaged", Assert.Throws<CommandException>(() => Identity.Establish(_folder.Identity, null)).Message);
        Assert.Contains("fra-1", File.ReadAllText(_folder.Identity.Path));
    }

    [Fact]
    public void Targets_and_sizes_outlive_a_restart_but_a_size_does_not_outlive_its_target_or_host()
    {
        var memory = new TargetMemory(_folder, _log);
        Assignment[] targets = [new(1, "a", "a.test") { Dscp = 46 }, new(2, "b", "b.test"), new(3, "c", "c.test")];
        memory.Apply(new AssignmentUpdate(Replace: true, targets, []));
        Array.ForEach(targets, target => memory.Observe(Measured(target.TargetId, 1400)));
        memory.Observe(Measured(1, null));
        memory.Apply(new AssignmentUpdate(Replace: false, [targets[1] with { Host = "moved.test" }], [3]));
        memory.Save();

        var restarted = new TargetMemory(_folder, _log);

        Assert.Equal([targets[0], targets[1] with { Host = "moved.test" }], restarted.Assignments());
        Assert.Equal(new((1, IpFamily.Ipv6), 1400), Assert.Single(restarted.Sizes()));
    }

    [Fact]
    public void A_spooled_event_goes_to_the_target_with_its_name_and_host_whatever_has_become_of_the_ids()
    {
        var memory = new TargetMemory(_folder, _log);
        Assignment[] before = [new(1, "a", "a.test"), new(2, "b", "b.test"), new(3, "c", "c.test")];
        memory.Apply(new AssignmentUpdate(Replace: true, before, []));
        Assert.Equal([1, 2, 3], before.Select(TargetKey.Of).Select(memory.IdOf));

        memory.Apply(new AssignmentUpdate(Replace: true, [new(1, "b", "b.test"), new(3, "c", "other.test")], []));

        Assert.Equal([0, 1, 0], before.Select(TargetKey.Of).Select(memory.IdOf));
    }

    [Fact]
    public void A_file_of_targets_cut_short_anywhere_counts_as_none()
    {
        _folder.Assignments.Save([new(1, "a", "a.test"), new(2, "b", "b.test")]);
        var whole = File.ReadAllBytes(_folder.Assignments.Path);

        Gen.Int[0, whole.Length - 1].ForAll(100, length =>
        {
            File.WriteAllBytes(_folder.Assignments.Path, whole[..length]);
            Assert.Empty(new TargetMemory(_folder, _log).Assignments());
        });
        Assert.Contains("assignments.json, which is damaged", _log.Text);
    }

    private static AgentEvent Measured(long targetId, int? size) => new(default, targetId, IpFamily.Ipv6, AgentEventKind.Measured)
    {
        Measurement = new()
        {
            Address = "2001:db8::1",
            Protocol = "icmp",
            Strategy = "default",
            Verdict = size is null ? Verdict.Unreachable : Verdict.BlackHole,
            Findings = [],
            PathMtu = size,
        },
    };
}
