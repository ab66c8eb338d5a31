using CsCheck;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Uplink;

namespace PmtuFleet.Agent.Tests.Uplink;

public sealed class ServerAddressTests
{
    [Theory]
    [InlineData("http://localhost:5080", false, "http://localhost:5080/")]
    [InlineData("http://[::1]:5080/", false, "http://[::1]:5080/")]
    [InlineData("https://pmtu.example.test/prefix", false, "https://pmtu.example.test/prefix/")]
    [InlineData("http://pmtu.example.test", true, "http://pmtu.example.test/")]
    public void A_good_url_gains_a_final_slash(string text, bool allowHttp, string expected) =>
        Assert.Equal(expected, ServerAddress.Parse(text, allowHttp).AbsoluteUri);

    [Theory]
    [InlineData("http://pmtu.example.test", "--allow-http")]
    [InlineData("http://localhost.example.test", "--allow-http")]
    [InlineData("http://127.0.0.1.example.test", "--allow-http")]
    [InlineData("http://[2001:db8::1]", "--allow-http")]
    [InlineData("http://localhost@pmtu.example.test", "no user name")]
    [InlineData("pmtu.example.test:5080", "http or https")]
    [InlineData("/var/run/pmtu", "http or https")]
    public void A_bad_url_is_refused_with_the_reason(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<CommandException>(() => ServerAddress.Parse(text, allowHttp: false)).Message);

    [Fact]
    public void Of_all_ipv4_addresses_only_127_slash_8_is_loopback() =>
        Gen.Select(Gen.Int[120, 135], Gen.Byte.Array[3]).ForAll(300, address => Assert.Equal(
            address.Item1 == 127,
            ServerAddress.IsLoopback(new Uri($"http://{address.Item1}.{string.Join('.', address.Item2)}"))));
}
