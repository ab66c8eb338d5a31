using System.Diagnostics;
using System.Text;

namespace PmtuFleet.Bench.Agent;

/// <summary>Runs the agent at one load, and writes its figures as a table. A megabyte is a million bytes.</summary>
internal static class AgentReport
{
    /// <summary>Three intervals, and six heartbeats.</summary>
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(30);

    public static async Task WriteIdleAsync(TextWriter output)
    {
        using var lab = new BenchLab();
        var agent = await lab.StartAsync();
        var usage = await Usage.OfAsync(agent, lab.Probes, () => Task.Delay(Window));
        Write(output, "Idle and connected", [("Binary", Megabytes(new FileInfo(Programs.Agent).Length)), .. Rows(agent, usage)]);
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

        var usage = await Usage.OfAsync(agent, lab.Probes, () => Task.Delay(Window));
        List<(string, string)> rows = [("Paths still clear", $"{await CountClearAsync(api):N0}"), .. Rows(agent, usage)];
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

    private static (string, string)[] Rows(LabProcess agent, Usage usage)
    {
        using var process = Process.GetProcessById(agent.Id);
        return
        [
            ("Share of a core", $"{usage.PercentOfCore:N1}%"),
            ("Resident", Megabytes(process.WorkingSet64)),
            ("Resident at its peak", Megabytes(process.PeakWorkingSet64)),
            ("Descriptors", $"{process.HandleCount}"),
        ];
    }

    private static string Megabytes(long bytes) => $"{bytes / 1e6:N1} MB";

    private static void Write(TextWriter output, string title, (string Name, string Value)[] rows)
    {
        output.WriteLine($"| {title} | |\n| --- | --- |");
        Array.ForEach(rows, row => output.WriteLine($"| {row.Name} | {row.Value} |"));
    }
}
