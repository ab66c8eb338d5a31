using CsCheck;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Run;

namespace PmtuFleet.Agent.Tests.Run;

public sealed class RunCommandTests
{
    [Fact]
    public void Every_option_is_read()
    {
        var options = Read(
            "--token", "secret\n", "--name", "fra-1", "--label", "site=fra", "--label", "q=a=b", "--spool-mib", "2");

        Assert.Equal(("secret", "fra-1"), (options.Token, options.Name));
        Assert.Equal(new Dictionary<string, string> { ["site"] = "fra", ["q"] = "a=b" }, options.Labels);
        Assert.Equal(2 * 1024 * 1024, options.Spool.Segments * options.Spool.SegmentBytes);
    }

    [Theory]
    [InlineData("--token", "a\r\nX-Header: b")]
    [InlineData("--name", "two\nlines")]
    [InlineData("--label", "no-value")]
    [InlineData("--label", "=no-key")]
    [InlineData("--ca-file", "/nowhere/ca.pem")]
    [InlineData("--ca-file", "/dev/null")]
    [InlineData("--proxy", "proxy.example.test:3128")]
    [InlineData("--advertised-host", "fra.example.test")]
    [InlineData("--state-dir", "")]
    public void A_bad_value_is_refused_in_one_line_that_names_the_option(string option, string value)
    {
        var message = Assert.Throws<CommandException>(() => Read(option, value)).Message;

        Assert.StartsWith(option, message);
        Assert.DoesNotContain('\n', message);
    }

    [Fact]
    public void A_proxys_password_is_kept_out_of_its_address()
    {
        var proxy = Read("--proxy", "http://fleet:p%40ss:word@proxy.example.test:3128").Server.Proxy!;

        var credential = Assert.IsType<System.Net.NetworkCredential>(proxy.Credentials);
        Assert.Equal(("fleet", "p@ss:word"), (credential.UserName, credential.Password));
        Assert.Equal("http://proxy.example.test:3128/", proxy.Address!.AbsoluteUri);
    }

    [Fact]
    public void A_label_given_twice_is_refused() =>
        Assert.Contains("'site'", Assert.Throws<CommandException>(() => Read("--label", "site=a", "--label", "site=b")).Message);

    [Fact]
    public void A_label_splits_at_its_first_equals_sign() =>
        Gen.Select(Gen.String[Gen.Char["ab.-é"], 1, 9], Gen.String[Gen.Char["ab=,é"], 0, 9]).ForAll(300, label =>
            Assert.Equal(new(label.Item1, label.Item2), Assert.Single(LabelList.Parse([$"{label.Item1}={label.Item2}"]))));

    private static RunOptions Read(params string[] arguments)
    {
        var command = new RunCommand();
        return command.Read(command.Parse(["--server", "https://pmtu.example.test", .. arguments]));
    }
}
