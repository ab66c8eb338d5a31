using System.Text.RegularExpressions;

namespace PmtuFleet.EndToEnd.Tests;

public sealed partial class OutageTests
{
    [Fact]
    public async Task What_happens_while_the_server_is_away_and_the_agent_restarts_is_delivered_once_and_in_order()
    {
        using var fleet = await Fleet.StartAsync();
        await using var webhook = await WebhookReceiver.SubscribeAsync(fleet.Server);
        var agent = fleet.StartAgent();
        await fleet.AddTargetAsync();
        await fleet.WaitForSizeAsync(1500);
        var assignments = Path.Combine(LabServer.StateFolder(fleet.Lab.Agent), "assignments.json");
        await Wait.UntilAsync(() => File.Exists(assignments) && File.ReadAllText(assignments).Contains("\"db\""), () => assignments);
        Task NarrowAsync(int size) => fleet.UntilSpooledAsync($"\"pathMtu\":{size}", () => fleet.Narrow.SetMtu(size));

        fleet.Server.Process.Dispose();
        await NarrowAsync(1400);
        agent.Dispose();
        agent = fleet.StartAgent();
        await NarrowAsync(1300);
        Assert.Equal(0, (await agent.StopAsync()).ExitCode);
        fleet.StartAgent();
        await NarrowAsync(1450);
        await fleet.Server.RestartAsync();

        await fleet.WaitForSizeAsync(1450);
        Assert.Equal([1500, 1400, 1300, 1450], await fleet.StoredSizesAsync());

        // The replay fills in the history, and pages only for what still holds.
        await webhook.WaitForAsync("pmtu.dropped", 1);
        Assert.Equal([(1500, 1450)], webhook.Drops.Select(drop => drop.Change));
        Assert.Empty(await fleet.HistoryAsync("gap"));
        var stored = (await fleet.HistoryAsync("stateChanged")).Select(entry => (string)entry["state"]!).ToList();
        Assert.Equal(Transitions(fleet.Spooled()).Take(stored.Count), stored);
        Assert.True(stored.Count(state => state == "searchComplete") >= 4);
    }

    [Fact]
    public async Task A_server_with_a_new_database_is_joined_again_and_never_hears_of_the_old_targets()
    {
        using var fleet = await Fleet.StartAsync(1400);
        var agent = fleet.StartAgent();
        await fleet.AddTargetAsync();
        await fleet.WaitForSizeAsync(1400);

        fleet.Server.Process.Dispose();
        await fleet.UntilSpooledAsync("\"pathMtu\":1300", () => fleet.Narrow.SetMtu(1300));
        agent.Signal("STOP");
        Directory.Delete(fleet.Server.DataFolder, recursive: true);
        await fleet.Server.RestartAsync();
        await fleet.AddTargetAsync(fleet.Lab.Router(1).Address());
        agent.Signal("CONT");

        await fleet.WaitForSizeAsync(1500);
        Assert.Equal([1500], await fleet.StoredSizesAsync());
    }

    /// <summary>A restart may announce the state that the path is already in, and that is no transition.</summary>
    private static IEnumerable<string> Transitions(string spooled)
    {
        var states = State().Matches(spooled).Select(match => match.Groups[1].Value).Prepend("disabled").ToList();
        return states.Skip(1).Where((state, before) => state != states[before]);
    }

    [GeneratedRegex("\"state\":\"(\\w+)\"")]
    private static partial Regex State();
}
