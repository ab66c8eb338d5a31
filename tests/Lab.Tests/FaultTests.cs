using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Lab.Tests;

/// <summary>The lab is the truth that the product is held to, so it is checked with another tool: iputils' ping.</summary>
public sealed class FaultTests
{
    public static TheoryData<IpFamily> Families => [IpFamily.Ipv4, IpFamily.Ipv6];

    [Theory, MemberData(nameof(Families))]
    public async Task A_narrow_link_passes_its_size_and_signals_one_byte_more(IpFamily family)
    {
        using var lab = new LabPath(1500, 1500, 1400, 1500);

        Assert.Equal(0, (await PingAsync(lab, family, 1400)).ExitCode);
        Assert.Matches($@"From {lab.Router(2).Address(family)} .*mtu ?= ?1400", (await PingAsync(lab, family, 1401)).Output);
    }

    [Theory, MemberData(nameof(Families))]
    public async Task Filtered_ptbs_do_not_arrive_until_the_filter_is_lifted(IpFamily family)
    {
        using var lab = new LabPath(1500, 1500, 1400, 1500);
        using (lab.FilterPtbs())
        {
            Assert.DoesNotContain("From", (await PingAsync(lab, family, 1401)).Output);
        }

        Assert.Contains("From", (await PingAsync(lab, family, 1401)).Output);
    }

    [Theory, MemberData(nameof(Families)), Trait("Needs", "root")]
    public async Task A_misreported_ptb_claims_the_given_size(IpFamily family)
    {
        using var lab = new LabPath(1500, 1500, 1400, 1500);
        lab.Router(2).MisreportPtbs(1444);

        Assert.Matches("mtu ?= ?1444", (await PingAsync(lab, family, 1401)).Output);
    }

    [Theory, MemberData(nameof(Families))]
    public async Task A_silent_limit_is_exact_to_the_byte(IpFamily family)
    {
        using var lab = new LabPath();
        var (sent, arrived) = (lab.Router(1).Count("meta length 1334"), lab.Target.Count("meta length 1334"));
        lab.Links[2].Near.SilentLimit(1333);

        Assert.Equal(0, (await PingAsync(lab, family, 1333)).ExitCode);
        Assert.Equal(1, (await PingAsync(lab, family, 1334)).ExitCode);
        Assert.Equal((1, 1334, 0), (sent.Packets, sent.Bytes, arrived.Packets));
    }

    [Fact]
    public async Task A_cut_link_carries_nothing_until_it_is_mended()
    {
        using var lab = new LabPath();
        using (lab.Links[1].Cut())
        {
            Assert.Equal(1, (await PingAsync(lab, IpFamily.Ipv4, 100)).ExitCode);
        }

        Assert.Equal(0, (await PingAsync(lab, IpFamily.Ipv4, 100)).ExitCode);
    }

    [Fact]
    public async Task A_lossy_link_drops_some_packets_and_passes_others()
    {
        using var lab = new LabPath();
        var arrived = lab.Target.Count("icmp type echo-request");
        lab.Links[1].Lose(50);

        await lab.Agent.RunAsync("ping", "-c60", "-i0.01", "-W0.2", lab.Target.Address());

        Assert.InRange(arrived.Packets, 1, 59);
    }

    [Fact]
    public async Task Ipv6_returns_when_a_link_grows_past_1280_again()
    {
        using var lab = new LabPath();
        lab.Links[2].SetMtu(1000);
        lab.Links[2].SetMtu(1500);

        Assert.Equal(0, (await PingAsync(lab, IpFamily.Ipv6, 1500)).ExitCode);
    }

    private static Task<ProcessResult> PingAsync(LabPath lab, IpFamily family, int size) => lab.Agent.RunAsync(
        "ping", "-n", "-c1", "-W1", "-Mdo", $"-s{size - (family == IpFamily.Ipv4 ? 28 : 48)}", lab.Target.Address(family));
}
