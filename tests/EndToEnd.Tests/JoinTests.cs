namespace PmtuFleet.EndToEnd.Tests;

public sealed class JoinTests
{
    [Fact]
    public async Task An_agent_needs_a_good_token_and_a_free_name_once_and_afterwards_only_its_state_folder()
    {
        using var fleet = await Fleet.StartAsync();
        var badToken = await fleet.StartAgent("--token", "not-the-token").WaitForExitAsync();
        var agent = fleet.StartAgent("--label", "site=fra");
        await agent.WaitForLogAsync("Connected to");
        var sameFolder = await fleet.StartAgent().WaitForExitAsync();
        await fleet.Server.StartAgent(fleet.Lab.Target, "--name", "agent").WaitForLogAsync("'agent' is in use");

        Assert.Equal((3, 3), (badToken.ExitCode, sameFolder.ExitCode));
        Assert.Contains("join token", badToken.Error);
        Assert.Contains("Another agent is using", sameFolder.Error);
        Assert.Equal("fra", (string?)Assert.Single(await fleet.Api.ListAsync("agents"))["labels"]!["site"]);

        Assert.Equal(0, (await agent.StopAsync()).ExitCode);
        var folder = LabServer.StateFolder(fleet.Lab.Agent);
        await fleet.Lab.Agent.Start(Programs.Agent, "run", "--server", fleet.Server.Url(), "--allow-http", "--state-dir", folder)
            .WaitForLogAsync("Connected to .* as 'agent'");
    }

    [Fact]
    public async Task An_agent_that_may_not_probe_says_how_to_grant_the_right_and_then_works_without_privilege()
    {
        using var fleet = await Fleet.StartAsync(1400);
        string[] run =
            ["run", "--server", fleet.Server.Url(), "--allow-http", "--token", fleet.Server.JoinToken, "--state-dir", "s"];
        await fleet.AddTargetAsync();

        var agent = fleet.Lab.Agent.Start(new StartOptions(Privilege.Unprivileged), Programs.Agent, run);
        await agent.WaitForLogAsync("Cannot probe with icmp.*ping_group_range");
        await fleet.WaitForPathAsync(path => (string?)path["status"] == "problem");
        await agent.StopAsync();

        fleet.Lab.Agent.AllowPingSockets();
        fleet.Lab.Agent.Start(new StartOptions(Privilege.Unprivileged), Programs.Agent, run);
        Assert.Equal("blackHole", (string?)(await fleet.WaitForSizeAsync(1400))["verdict"]);
    }
}
