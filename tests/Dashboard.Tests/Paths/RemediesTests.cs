using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Dashboard.Paths;
using PmtuFleet.Lab;

namespace PmtuFleet.Dashboard.Tests.Paths;

public sealed class RemediesTests
{
    [Theory]
    [InlineData(IpFamily.Ipv4, 1360)]
    [InlineData(IpFamily.Ipv6, 1340)]
    public async Task Pasted_into_a_shell_the_commands_set_the_mtu_and_clamp_the_mss_both_ways(IpFamily family, int mss)
    {
        using var lab = new LabPath(1500, 1500);
        var (address, router) = (lab.Target.Address(family), lab.Router(1));
        var remedies = Remedies.For(address);
        var (syn, answer) = (lab.Target.Count($"tcp option maxseg size {mss}"), lab.Agent.Count($"tcp option maxseg size {mss}"));

        router.Shell(remedies.ClampMss(1400));
        using var listener = lab.Target.Start("socat", "TCP6-LISTEN:9000,ipv6only=0,fork", "EXEC:true");
        await lab.Agent.RunAsync("socat", "/dev/null", $"TCP:{new UriBuilder("tcp", address).Host}:9000,retry=300,interval=0.1");
        lab.Agent.Shell(remedies.SetMtu(1400));

        Assert.True(syn.Packets > 0 && answer.Packets > 0, $"{syn.Packets} SYNs and {answer.Packets} answers were clamped.");
        Assert.Matches("via .* mtu 1400", lab.Agent.Shell($"ip route get {address}").ReplaceLineEndings(" "));
    }

    [Theory]
    [InlineData("192.0.2.9; reboot")]
    [InlineData("fe80::1%$(reboot)")]
    [InlineData("")]
    public void What_is_not_a_plain_address_gets_no_command(string address) => Assert.Null(Remedies.For(address));

    [Fact]
    public void No_mtu_under_1280_is_offered_for_ipv6() => Assert.Null(Remedies.For("2001:db8::9").SetMtu(1279));
}
