namespace PmtuFleet.Bench.Agent;

/// <summary>Other probers, sending what the agent sends: as many echo requests of 1500 bytes as of 68.</summary>
internal static class Peers
{
    private const int ExporterPort = 9115;
    private const int ScrapesOfEachSize = 1000;
    private static readonly int[] Payloads = [1500 - 28, 68 - 28];

    /// <summary>Microseconds of CPU for each probe, with every host probed each 10 s.</summary>
    public static async Task<double> FpingAsync(BenchLab lab, int hosts)
    {
        await lab.WriteAsync("hosts", Enumerable.Range(0, hosts).Select(BenchLab.Host));
        List<Usage> runs = [];
        foreach (var payload in Payloads)
        {
            var before = lab.Probes.Packets;
            using var fping = lab.Prober.Start(
                "fping", "-q", "-c", "3", "-p", "10000", "-i", $"{10_000.0 / hosts}", "-b", $"{payload}", "-f", "hosts");
            await Wait.UntilAsync(() => lab.Probes.Packets > before, () => $"fping to start:\n{fping.Log}");
            runs.Add(await Usage.OfAsync(fping, lab.Probes, () => Task.Delay(TimeSpan.FromSeconds(10))));
        }

        return runs.Average(run => run.MicrosecondsPerProbe);
    }

    /// <summary>Microseconds of the exporter's CPU for each probe, which is one scrape. The scraper's is not counted.</summary>
    public static async Task<double> BlackboxAsync(BenchLab lab, int hosts)
    {
        await lab.WriteAsync(
            "blackbox.yml",
            [
                "modules:",
                .. Payloads.Select(payload =>
                    $"  p{payload}: {{prober: icmp, icmp: {{preferred_ip_protocol: ip4, payload_size: {payload}}}}}"),
            ]);
        using var exporter = lab.Prober.Start(
            "prometheus-blackbox-exporter", "--config.file=blackbox.yml", $"--web.listen-address=127.0.0.1:{ExporterPort}");
        await exporter.WaitForLogAsync("Listening on");
        var port = await lab.Prober.PublishAsync(ExporterPort);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var scrapes = Payloads.SelectMany(payload => Enumerable.Range(0, ScrapesOfEachSize).Select(index =>
            $"http://127.0.0.1:{port}/probe?module=p{payload}&target={BenchLab.Host(index % hosts)}"));
        var usage = await Usage.OfAsync(exporter, lab.Probes, () => Parallel.ForEachAsync(scrapes, async (url, cancel) =>
        {
            if (!(await http.GetStringAsync(url, cancel)).Contains("probe_success 1", StringComparison.Ordinal))
            {
                throw new InvalidOperationException($"The exporter's probe failed: {url}");
            }
        }));
        return usage.MicrosecondsPerProbe;
    }
}
