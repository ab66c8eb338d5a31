using System.Net;
using PmtuFleet.Probing.Addressing;

namespace PmtuFleet.Probing.Tests.Addressing;

public class AddressTests
{
    [Theory]
    [InlineData("224.0.0.1", "multicastAddress")]
    [InlineData("239.255.255.255", "multicastAddress")]
    [InlineData("::ffff:224.0.0.1", "multicastAddress")]
    [InlineData("ff02::1", "multicastAddress")]
    [InlineData("255.255.255.255", "broadcastAddress")]
    [InlineData("0.0.0.0", "unspecifiedAddress")]
    [InlineData("::", "unspecifiedAddress")]
    [InlineData("192.0.2.9", null)]
    [InlineData("[2001:db8::9]", null)]
    public void An_address_that_is_not_one_hosts_is_refused(string host, string? code) =>
        Assert.Equal(code, AddressGuard.Check(HostResolver.Literal(host), [])?.Code);

    [Theory]
    [InlineData("192.0.2.127", null)]
    [InlineData("::ffff:192.0.2.1", null)]
    [InlineData("192.0.2.128", "notAllowed")]
    [InlineData("2001:db8::1", "notAllowed")]
    public void An_allow_list_refuses_all_else_in_both_families(string host, string? code) =>
        Assert.Equal(code, AddressGuard.Check(HostResolver.Literal(host), [IPNetwork.Parse("192.0.2.0/25")])?.Code);

    [Theory]
    [InlineData("10.1")]
    [InlineData("010.0.0.1")]
    [InlineData("0x7f.0.0.1")]
    [InlineData("1500")]
    [InlineData("[::1]:80")]
    public void A_spelling_that_would_name_another_host_is_refused(string host) =>
        Assert.Equal("badHost", Assert.Throws<ProbeException>(() => HostResolver.Literal(host)).Problem.Code);
}
