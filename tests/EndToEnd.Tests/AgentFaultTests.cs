using Microsoft.Playwright;

namespace PmtuFleet.EndToEnd.Tests;

/// <summary>What can befall an agent's own host, while the server stays well.</summary>
[Collection(nameof(SharedFleet))]
public sealed class AgentFaultTests(SharedFleet shared)
{
    private Fleet Fleet => shared.Fleet;

    [Fact]
    public async Task A_torn_tail_costs_only_its_own_event_and_the_gap_shows_in_the_api_and_on_the_page()
    {
        using var agent = await shared.StartAgentAsync("torn");
        using (shared.Partition())
        {
            await agent.NarrowAsync(1400);
            await agent.NarrowAsync(1300);
            agent.Process.Dispose();
            agent.Tap.TearLastRecord();
            Fleet.Narrow.SetMtu(1450);
        }

        await agent.Restart().WaitForLogAsync("torn or damaged");
        await agent.UntilStoredAsync(1450);

        await agent.AssertStoredIsProducedAsync();
        var gap = Assert.Single(await agent.HistoryAsync("gap"));
        await using var browser = await Browser.StartAsync();
        var page = await browser.SignInAsync(Fleet.Server);
        await page.GotoAsync($"{Fleet.Server.LocalUrl}/paths/{(await agent.PathsAsync())[0]["id"]}?show=changes");
        await Assertions.Expect(page.GetByText((string)gap["detail"]!))
            .ToBeVisibleAsync(new() { Timeout = (float)Wait.Patience.TotalMilliseconds });
    }

    [Fact]
    public async Task A_full_disk_loses_nothing_while_the_server_is_there_and_leaves_a_gap_when_it_is_not()
    {
        var disk = Fleet.Lab.Agent.MountDisk(kibibytes: 700);
        using var agent = await shared.StartAgentAsync("full", targets: 40, disk);
        Fleet.Lab.Agent.Shell($"cat /dev/zero > {disk}/filler || true");

        await agent.NarrowAsync(1400);
        await agent.UntilStoredAsync(1400);
        Assert.Empty(await agent.HistoryAsync("gap"));
        using (shared.Partition())
        {
            await agent.NarrowAsync(1333);
            await agent.Process.WaitForLogAsync("the spool or its disk is full");
            await agent.NarrowAsync(1500);
        }

        await agent.UntilStoredAsync(1500);
        Assert.NotEmpty(await agent.HistoryAsync("gap"));
        Assert.Equal([1500, 1400, 1500], (await agent.StoredSizesAsync()).Where(size => size != 1333));
    }

    [Fact]
    public async Task A_folder_put_back_to_an_old_copy_loses_nothing_to_the_servers_memory_of_later_events()
    {
        using var agent = await shared.StartAgentAsync("restored");
        Fleet.Lab.Agent.Shell($"cp -a {agent.Folder} old-copy");
        await agent.NarrowAsync(1400);
        await agent.UntilStoredAsync(1400);
        agent.Process.Dispose();
        Fleet.Lab.Agent.Shell($"rm -r {agent.Folder}; mv old-copy {agent.Folder}");

        // Away from the server, two runs write as many events as were forgotten, and more.
        using (shared.Partition())
        {
            await agent.UntilSpooledAsync(1400, () => agent.Restart());
            await agent.NarrowAsync(1300);
            await agent.NarrowAsync(1450);
        }

        agent.Restart();
        await agent.UntilStoredAsync(1450);
        Assert.Equal([1500, 1400, 1300, 1450], await agent.StoredSizesAsync());
    }

    [Fact]
    public async Task A_wiped_folder_waits_to_be_readmitted_and_then_goes_on_with_the_same_history()
    {
        using var agent = await shared.StartAgentAsync("wiped");
        agent.Process.Dispose();
        Directory.Delete(agent.Folder, recursive: true);
        Fleet.Narrow.SetMtu(1300);

        await agent.Restart().WaitForLogAsync("'wiped' is in use.*readmit");
        await Fleet.Api.PostAsync("agents/wiped/readmit");

        await agent.UntilStoredAsync(1300);
        Assert.Equal([1500, 1300], await agent.StoredSizesAsync());
        Assert.NotEmpty(await agent.HistoryAsync("gap"));
    }

    [Fact]
    public async Task Events_get_their_true_times_from_a_clock_that_is_hours_off_and_steps_while_they_wait()
    {
        var offset = $"{Fleet.Server.DataFolder}.faketime";
        var library = Directory.GetDirectories("/usr/lib").Select(folder => $"{folder}/faketime/libfaketimeMT.so.1")
            .FirstOrDefault(File.Exists) ?? throw new FileNotFoundException("libfaketime is missing. Run scripts/test.");
        void SetClock(string hours) => Fleet.Lab.Agent.Shell($"echo {hours}h > {offset}.new; mv {offset}.new {offset}");
        SetClock("-5");
        using var agent = await shared.StartAgentAsync("clock", variables:
        [
            $"LD_PRELOAD={library}", $"FAKETIME_TIMESTAMP_FILE={offset}", "FAKETIME_NO_CACHE=1",
            "FAKETIME_DONT_FAKE_MONOTONIC=1", "FAKETIME_FORCE_MONOTONIC_FIX=0",
        ]);
        List<DateTimeOffset> changes = [];
        using (shared.Partition())
        {
            foreach (var (size, hours) in new[] { (1400, "+9"), (1300, "-2") })
            {
                changes.Add(DateTimeOffset.UtcNow);
                await agent.NarrowAsync(size);
                SetClock(hours);
            }
        }

        await agent.UntilStoredAsync(1300);

        var skews = agent.Tap.Events.Select(happened => (DateTimeOffset)happened["at"]! - DateTimeOffset.UtcNow);
        Assert.Superset(new HashSet<double> { -5, 9 }, skews.Select(skew => Math.Round(skew.TotalHours)).ToHashSet());
        Assert.All(
            (await agent.HistoryAsync("mtuChanged")).Skip(1).Zip(changes),
            change => Assert.InRange((DateTimeOffset)change.First["at"]!, change.Second, DateTimeOffset.UtcNow));
        var timed = await Fleet.Api.WaitForAsync("paths?agent=clock", path => path["rttMs"] is not null);
        Assert.InRange((double)timed["rttMs"]!, 0, 10_000);
        await agent.AssertStoredIsProducedAsync();
    }

    [Fact]
    public async Task An_agent_that_is_starved_of_cpu_finds_no_fault_on_a_clear_path()
    {
        using var agent = await shared.StartAgentAsync("starved", targets: 20);
        var probes = Fleet.Lab.Router(1).Count("icmp type echo-request");

        // It gets a few milliseconds at a time, and one pause outlasts the probe timer.
        Fleet.Lab.Agent.Shell($"""
            for pause in 1.5 $(seq 0.02 0.01 0.25); do
              kill -STOP {agent.Process.Id}; sleep $pause; kill -CONT {agent.Process.Id}; sleep 0.002
            done
            """);
        var sent = probes.Packets;
        await Wait.UntilAsync(() => probes.Packets >= sent + 40, () => "one more interval");

        Assert.Equal(20, agent.Tap.Events.Count(happened => happened["measurement"] is not null));
        Assert.All(
            await agent.PathsAsync(), path => Assert.Equal(("clear", 0), ((string?)path["verdict"], (double?)path["loss"])));
    }
}
