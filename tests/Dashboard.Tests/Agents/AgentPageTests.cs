using System.Diagnostics;
using System.Net;
using PmtuFleet.Dashboard.Agents;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests.Agents;

public sealed class AgentPageTests(Chromium chromium)
{
    [Fact]
    public async Task The_command_holds_a_token_that_joins_and_the_agent_can_be_revoked()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        await visit.Link("Agents").ClickAsync();
        await visit.Link("Add agent").ClickAsync();
        await visit.Field("Labels").FillAsync("fra");
        await visit.PressAsync("Show the command");
        await Expect(visit.Field("Labels")).ToHaveAccessibleDescriptionAsync("Write one key=value a line. 'fra' is not one.");
        await visit.Field("Labels").FillAsync("site=Frankfurt am Main");
        await visit.PressAsync("Show the command");

        var words = await SplitByShellAsync(await visit.Page.GetByTestId("join-command").InnerTextAsync());
        Assert.Equal(["--label", "site=Frankfurt am Main"], words[^2..]);
        await using var agent = new ScriptedAgent(visit.Server, "edge");
        Assert.Equal(HttpStatusCode.NoContent, await agent.JoinAsync(words[^3].Replace("--token=", "")));
        await agent.ConnectAsync();

        await visit.Link("the list").ClickAsync();
        await Expect(visit.Rows).ToContainTextAsync("Online");
        await visit.PressAsync("Revoke");
        await visit.PressAsync("Yes, revoke");
        await Expect(visit.Rows).ToHaveCountAsync(0);
        await Assert.ThrowsAsync<HttpRequestException>(() => agent.ConnectAsync());
        Assert.Empty(visit.Faults);
    }

    [Theory]
    [InlineData("it's $(echo no) `echo no` \"so\" \\ * ; ! #", "--name\nit's $(echo no) `echo no` \"so\" \\ * ; ! #")]
    [InlineData("--help", "--name=--help")]
    [InlineData("@options", "--name=@options")]
    [InlineData("~", "--name=~")]
    public async Task Any_name_reaches_the_agent_as_it_was_typed(string name, string arguments) => Assert.Equal(
        $"run\n--server\nhttp://[2001:db8::1]:5080\n--token\nsecret\n{arguments}\n--allow-http".Split('\n'),
        await SplitByShellAsync(JoinCommand.Write("http://[2001:db8::1]:5080", "secret", name)));

    private static async Task<string[]> SplitByShellAsync(string command)
    {
        var script = $"pmtu-agent() {{ printf '%s\\n' \"$@\"; }}; {command}";
        using var shell = Process.Start(new ProcessStartInfo("bash", ["-c", script]) { RedirectStandardOutput = true });
        return (await shell.StandardOutput.ReadToEndAsync(Eventually.Cancellation)).TrimEnd('\n').Split('\n');
    }
}
