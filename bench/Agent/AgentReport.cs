using System.Diagnostics;
using System.Text;

namespace PmtuFleet.Bench.Agent;

/// <summary>Runs the agent at one load, and writes its figures as a table. A megabyte is a million bytes.</summary>
internal static class AgentReport
{
    /// <summary>Two intervals, four heartbeats and one trimming of the heap.</summary>
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(20);

    public static async Task WriteIdleAsync(TextWriter output)
    {
        using var lab = new BenchLab();
        var agent = await lab.StartAsync();
        var (_, rows) = await WatchAsync(lab, agent);
        Write(output, "Idle and connected", [("Binary", Megabytes(new FileInfo(Programs.Agent).Length)), .. rows]);
    }

    public static async Task WriteLoadAsync(TextWriter output, int paths)
    {
        using var lab = new BenchLab();
        var agent = await lab.StartAsync();
        var api = lab.Server.Api;
        using var hosts = new StringContent(
            string.Join('\n', Enumerable.Range(0, paths).Select(BenchLab.Host)), Encoding.UTF8, "text/plain");
        await api.PostAsync("targets/import", hosts);
        for (var tries = 0; await CountClearAsync(api) < paths; tries++)
        {
            await Task.Delay(tries < 60 ? 4000 : throw new TimeoutException($"Not every path was measured:\n{agent.Log}"));
        }

        var (usage, rows) = await WatchAsync(lab, agent);
        rows.Add(("Paths still clear", $"{await CountClearAsync(api):N0}"));
        await agent.StopAsync();
        lab.Server.Process.Dispose();
        var (own, fping) = (usage.MicrosecondsPerProbe, await Peers.FpingAsync(lab, paths));
        var blackbox = await Peers.BlackboxAsync(lab, paths);
        Write(
            output,
            $"{paths:N0} paths at 10 s",
            [
                .. rows,
                ("Probes a second", $"{usage.Probes / usage.Elapsed.TotalSeconds:N0}"),
                ("CPU a probe", $"{own:N1} µs"),
                ("The same for fping", $"{fping:N1} µs; the agent takes {own / fping:N2} of that"),
                ("The same for blackbox_exporter", $"{blackbox:N0} µs; the agent takes {own / blackbox:N2} of that"),
            ]);
    }

    private static async Task<int> CountClearAsync(ServerApi api) =>
        (await api.ListAsync("paths?verdict=clear&limit=10000")).Count(path => (int?)path["pathMtu"] == 1500);

    /// <summary>Lets one window pass for the start to be over, and measures the next.</summary>
    private static async Task<(Usage, List<(string, string)>)> WatchAsync(BenchLab lab, LabProcess agent)
    {
        await Task.Delay(Window);
        using var process = Process.GetProcessById(agent.Id);
        var resident = 0L;
        var usage = await Usage.OfAsync(agent, lab.Probes, async () =>
        {
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < Window; await Task.Delay(250))
            {
                process.Refresh();
                resident = Math.Max(resident, process.WorkingSet64);
            }
        });
        return (usage,
        [
            ("Share of a core", $"{usage.PercentOfCore:N1}%"),
            ("Resident, at most", Megabytes(resident)),
            ("Resident, at most since the start", Megabytes(process.PeakWorkingSet64)),
            ("Descriptors", $"{process.HandleCount}"),
        ]);
    }

    private static string Megabytes(long bytes) => $"{bytes / 1e6:N1} MB";

    private static void Write(TextWriter output, string title, (string Name, string Value)[] rows)
    {
        output.WriteLine($"| {title} | |\n| --- | --- |");
        Array.ForEach(rows, row => output.WriteLine($"| {row.Name} | {row.Value} |"));
    }
}
